// Programs that draw what the convergence and region tabs show.
import type { SweepOptions, SweepPlotOptions } from '../../sweep/index.ts';
import { type Code, Program } from './program.ts';
import { raw } from './source.ts';

export function sweepCode(options: SweepOptions, plot: SweepPlotOptions): Code {
  const program = new Program();
  program.add(`export const result = await ${program.call('trispline/sweep', 'sweep', options)};`);
  program.showSvg(program.call('trispline/sweep', 'sweepToSvg', raw('result'), plot));
  return program.finish();
}

export function regionCode(ring: Float64Array, size: number, degree: number): Code {
  const program = new Program();
  const outline = raw('outline');
  program.add(
    `const outline = ${program.data('ring', ring)};`,
    `export const map = ${program.call('trispline/region', 'parametrize', outline, { size: [size, size], degree })};`,
  );
  program.showSvg(program.call('trispline/region', 'regionToSvg', raw('map'), { outline }));
  return program.finish();
}
