// What the certificate says of a map.
import { counted } from '../../core/notices.ts';
import { byId, listFacts } from '../dom.ts';
import { duration, toDigits } from '../wording.ts';
import type { Output } from '../worker/jobs.ts';

export function showVerdict(result?: Output<'mapRegion'>, unit = ''): void {
  byId('verdict').hidden = !result;
  byId('verdict-facts').classList.toggle('is-pending', !result);
  if (!result) return;
  const { injective, minJacobian, area, convex, folds, areaError, deviation, mismatch, milliseconds } = result.verdict;
  // The proof is of the map alone, which may be far from the outline.
  const fitsPoorly = result.notices.some(({ code }) => code === 'poor-fit');
  const proved = fitsPoorly ? 'One-to-one, but a poor fit' : 'Proved one-to-one';
  byId('verdict').dataset.tone = injective ? (fitsPoorly ? 'warning' : 'success') : 'failure';
  byId('verdict-title').textContent = injective ? proved : `No proof at ${counted(folds.length, 'place')}`;
  byId('verdict-fit').textContent = `Map and outline differ on ${(100 * mismatch).toFixed(1)}% of the area`;
  listFacts('verdict-facts', [
    ['Jacobian', `≥ ${toDigits(roundedDown(minJacobian / Math.abs(area)), 2)} × mean`],
    ['Net', `${result.net.size.join(' × ')}, ${convex ? 'convex' : 'not convex'}`],
    ['Area off by', `${(100 * Math.abs(areaError)).toFixed(2)}%`],
    ['Strays up to', `${toDigits(deviation, 2)} ${unit}`.trim()],
    ['Found in', duration(milliseconds)],
  ]);
}

/** To two digits. A lower bound that was rounded up would be no bound. */
function roundedDown(bound: number): number {
  const step = 10 ** (Math.floor(Math.log10(Math.abs(bound))) - 1);
  return step > 0 ? Math.floor(bound / step) * step : bound;
}
