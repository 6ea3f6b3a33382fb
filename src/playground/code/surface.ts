// A program that makes and draws a surface as the page does, through the package's public entries.
import { extensionBeside } from '../../core/companion-names.ts';
import type { Spline } from '../../index.ts';
import { writeSpline } from '../../io/index.ts';
import type { ViewChanges } from '../../view/index.ts';
import type { MeshedDataset } from '../worker/dataset.ts';
import { splinesOf, valuesOf } from '../worker/fit.ts';
import type { Report } from '../worker/progress.ts';
import { optionsOf } from '../worker/read.ts';
import type { Reading, SurfaceSpec, Upload } from '../worker/surface-spec.ts';
import { type Code, Program } from './program.ts';
import { literal, raw } from './source.ts';

/** More of the gallery's points than this go in a file, and not in the code. */
const MAX_LISTED_POINTS = 6000;
const NAMES = ['spline', 'compare'];
const [XY, MESH, VALUES] = ['xy', 'mesh', 'values'].map(raw);

function readingOf(program: Program, upload: Upload, reading: Reading): string {
  const { file, companions = [], part, triangles, results } = upload;
  const source = program.load(file.name);
  const cases = companions.map(
    ({ name }) => `ending === ${literal(extensionBeside(name, file.name))} ? ${literal(program.load(name))} : `,
  );
  const options = {
    ...optionsOf(reading),
    ...part,
    companions: cases.length > 0 ? raw(`async (ending) => ${cases.join('')}undefined`) : undefined,
    triangles: triangles && program.load(triangles.name),
    results: results && program.load(results.name),
    step: results && 'all',
  };
  return `await ${program.call('trispline/io', 'readData', source, options)}`;
}

/** The user's files are read again, and the page's changes are made to what they hold. */
function addFile(program: Program, file: Upload, reading: Reading, spec: SurfaceSpec, dataset: MeshedDataset): void {
  const { count, series, xy } = dataset;
  const parts = [file, ...(file.others ?? [])].map((each) => readingOf(program, { part: file.part, ...each }, reading));
  const ownValues = file.isFlatMesh ? 'new Float64Array(data.xy.length / 2)' : 'data.values';
  const values = series ? `data.steps[${spec.step % series.labels.length}]` : ownValues;
  program.add(`const data = ${file.others ? program.call('trispline/io', 'mergeData', parts.map(raw)) : parts[0]};`);
  if (xy.length > 2 * count) {
    const added = { xy: xy.subarray(2 * count), values: dataset.values?.subarray(count) };
    program.add(
      `const added = ${program.data('breaklinePoints', added)};`,
      'const xy = [...data.xy, ...added.xy];',
      `const values = [...${values}, ...added.values];`,
    );
  } else program.add('const xy = data.xy;', `const values = ${values};`);
  for (const { point, position } of spec.edits)
    if (position) program.add(`[xy[${2 * point}], xy[${2 * point + 1}]] = ${literal(position)};`);
  addNewValues(program, spec);
}

function addNewValues(program: Program, { edits }: SurfaceSpec): void {
  for (const { point, value } of edits) if (value !== undefined) program.add(`values[${point}] = ${value};`);
}

function addGallery(program: Program, spec: SurfaceSpec, dataset: MeshedDataset, needsValues: boolean): void {
  const { xy, count } = dataset;
  const values = valuesOf(dataset, spec);
  if (spec.formula !== undefined) program.add(`const formula = ${literal(spec.formula)};`);
  if (count > MAX_LISTED_POINTS) {
    const rows = Array.from(values, (value, p) => `${xy[2 * p]},${xy[2 * p + 1]},${value}\n`);
    const table = program.load('points.csv', new Blob([`x,y,z\n${rows.join('')}`]));
    program.add(`const { xy, values } = await ${program.call('trispline/io', 'readData', table)};`);
  } else if (spec.formula === undefined)
    program.add(`const { xy, values } = ${program.data('points', { xy, values })};`);
  else {
    program.add(`const xy = ${program.data('points', xy)};`);
    if (!needsValues) return;
    const atPoints = program.call('trispline', 'interpolateFunction', XY, raw('formula'), { method: 'linear' });
    program.add("// From here on, only the formula's values at the points are used.");
    program.add(`const values = ${atPoints}.sample(xy);`);
    addNewValues(program, spec);
  }
}

function meshOf(program: Program, { maxEdge, rescale, geographic }: SurfaceSpec, { shape }: MeshedDataset): string {
  if (!shape) return program.call('trispline', 'createMesh', XY, raw('data.triangles'));
  const lines = Object.entries(shape).filter(([, paths]) => Array.isArray(paths) && paths.length > 0);
  return program.call('trispline', 'triangulate', XY, {
    ...Object.fromEntries(lines.map(([kind, paths]) => [kind, raw(program.data(kind, paths))])),
    maxEdge: maxEdge ?? undefined,
    rescale: rescale || undefined,
    geographic: geographic || undefined,
  });
}

function fitOf(program: Program, { method, fit }: Spline, spec: SurfaceSpec, dataset: MeshedDataset): string {
  const { smoothing, isFromFunction } = fit.description;
  if (isFromFunction) return program.call('trispline', 'interpolateFunction', MESH, raw('formula'), { method });
  const { derivatives, min, max } = spec;
  const rules = {
    range: (min ?? max) === null ? undefined : [min ?? -Infinity, max ?? Infinity],
    missing: spec.origin.data === 'file' ? 'drop' : undefined,
  };
  if (smoothing) {
    const options = { noise: smoothing.noise, robust: smoothing.robust || undefined, ...rules };
    return program.call('trispline', 'approximate', MESH, VALUES, options);
  }
  const given = (['gradients', 'hessians'] as const).filter((name) => derivatives === 'auto' && dataset[name]);
  const data = { values: VALUES, ...Object.fromEntries(given.map((name) => [name, raw(`data.${name}`)])) };
  const options = { method, derivatives: derivatives === 'auto' ? undefined : derivatives, ...rules };
  return program.call('trispline', 'interpolate', MESH, given.length > 0 ? data : VALUES, options);
}

/** Returns the source of each spline. */
function addSplines(program: Program, spec: SurfaceSpec, splines: Spline[], dataset: MeshedDataset): string[] {
  const { origin } = spec;
  const file = origin.data === 'file' ? origin.file : null;
  const saved = (name: string, bytes?: BlobPart) =>
    `await ${program.call('trispline/io', 'readSpline', program.load(name, bytes))}`;
  if (file?.isSpline) return [saved(file.file.name)];
  // No public call creases or repairs a file's own triangles.
  const isReworked = dataset.breaklines || dataset.notices?.some(({ code }) => code === 'retriangulated');
  if (!dataset.shape && isReworked) return splines.map((spline, k) => saved(`${NAMES[k]}.tspl`, writeSpline(spline)));

  const needsValues = splines.some(({ fit }) => !fit.description.isFromFunction);
  if (origin.data === 'file' && file) addFile(program, file, origin.reading, spec, dataset);
  else addGallery(program, spec, dataset, needsValues);
  program.add(`const mesh = ${meshOf(program, spec, dataset)};`);
  return splines.map((spline) => fitOf(program, spline, spec, dataset));
}

export async function surfaceCode(
  { spec, look }: { spec: SurfaceSpec; look: ViewChanges },
  report: Report,
): Promise<Code> {
  const { splines, dataset } = await splinesOf(spec, report);
  report({ label: 'Writing the code' });
  const program = new Program();
  const sources = addSplines(program, spec, splines, dataset);
  const settings = {
    ...Object.fromEntries(sources.map((_, k) => [NAMES[k], raw(NAMES[k])])),
    ...look,
    reference: look.shading === 'error' ? raw('formula') : undefined,
  };
  program.add(
    ...sources.map((source, k) => `export const ${NAMES[k]} = ${source};`),
    '',
    "const canvas = document.body.appendChild(document.createElement('canvas'));",
    "canvas.style.cssText = 'width: 100%; height: 90vh';",
    `export const view = await ${program.call('trispline/view', 'createView', raw('canvas'), settings)};`,
  );
  return program.finish();
}
