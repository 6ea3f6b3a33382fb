// The user's files, as points and as lines.

import { extensionBeside } from '../../core/companion-names.ts';
import { errorWithRemedy } from '../../core/errors.ts';
import { boundsOf } from '../../core/grid.ts';
import { counted } from '../../core/notices.ts';
import { type Remedy, TrisplineError } from '../../index.ts';
import { findShapes } from '../../internal.ts';
import { type Dataset, mergeData, type ReadOptions, readColumns, readData } from '../../io/index.ts';
import { lastResult } from './cache.ts';
import { likelyPair, likelyValue } from './likely-columns.ts';
import type { Report } from './progress.ts';
import type { Points, Reading, Upload } from './surface-spec.ts';

const AUTOMATIC: Reading = { x: 0, y: 0, z: 0, delimiter: '', decimal: '', nodata: null, classes: '' };
const datasets = lastResult<Dataset>();

async function* withProgress({ file }: Upload, report: Report): AsyncIterable<Uint8Array> {
  const step = 2 ** 20;
  for (let at = 0; at < file.size; at += step) {
    report({ label: `Reading ${file.name}`, share: at / file.size });
    yield new Uint8Array(await file.slice(at, at + step).arrayBuffer());
  }
}

/** Column 0, empty text and null all leave the choice to the reader. */
export function optionsOf({ nodata, classes, ...chosen }: Reading): ReadOptions {
  const named = classes === 'ground' || classes === 'all' ? classes : undefined;
  return {
    ...Object.fromEntries(Object.entries(chosen).filter(([, value]) => value)),
    nodata: nodata ?? undefined,
    classes: named ?? (classes ? classes.split(',').map(Number) : undefined),
  };
}

/** An error that says which of several files it concerns. */
function named(error: unknown, { file }: Upload): unknown {
  if (!(error instanceof TrisplineError)) return error;
  const { code, message, remedy } = error;
  return remedy
    ? errorWithRemedy(code, `${file.name}: ${remedy.problem}`, remedy, error)
    : new TrisplineError(code, `${file.name}: ${message}`, { cause: error });
}

/** The options that find a file's layer of shapes. */
export function layerOf({ file, companions = [], part }: Upload): Pick<ReadOptions, 'layer' | 'companions'> {
  return {
    layer: part?.layer,
    companions: (extension) => companions.find(({ name }) => extensionBeside(name, file.name) === extension),
  };
}

function partsOf(upload: Upload): ReadOptions {
  const { part, triangles, results } = upload;
  return { ...layerOf(upload), ...part, triangles, results, step: results && 'all' };
}

function datasetOf(upload: Upload, reading: Reading, report: Report): Promise<Dataset> {
  const options = optionsOf(reading);
  return datasets([upload.id, options], async () => {
    const uploads = [upload, ...(upload.others ?? [])];
    const parts: Dataset[] = [];
    for (const each of uploads) {
      const reading = readData(withProgress(each, report), { ...options, ...partsOf({ part: upload.part, ...each }) });
      parts.push(await (upload.others ? reading.catch((error) => Promise.reject(named(error, each))) : reading));
    }
    return mergeData(
      parts,
      uploads.map(({ file }) => file.name),
    );
  });
}

/** A run plays for about ten seconds, but at no fewer than 4 steps a second. */
function seriesOf({ xy, steps, times = [] }: Dataset): Points['series'] {
  if (!steps || steps.length < 2) return undefined;
  let [low, high] = [Infinity, -Infinity];
  for (const values of steps) {
    for (const value of values) {
      if (value < low) low = value;
      if (value > high) high = value;
    }
  }
  const [xmin, ymin, xmax, ymax] = boundsOf(xy);
  const margin = 0.15 * Math.max(xmax - xmin, ymax - ymin);
  return {
    frame: [xmin - margin, ymin - margin, xmax + margin, ymax + margin],
    labels: times.map((time) => `t = ${time}`),
    stepsPerSecond: Math.min(60, Math.max(4, steps.length / 10)),
    range: [low, high],
    valuesAt: (step) => steps[step],
  };
}

/** A mesh with no heights is drawn flat, to show its domain. Points with no values are refused. */
export async function pointsOfFile(upload: Upload, reading: Reading, report: Report) {
  const data = await datasetOf(upload, reading, report);
  const count = data.xy.length / 2;
  if (!data.values && !data.triangles) {
    throw new TrisplineError('invalid-file', `The file has ${counted(count, 'position')}, but no column of values.`);
  }
  const flat = { code: 'no-heights', count, message: 'The mesh has no heights, so the surface is 0 all over it.' };
  const notices = isFlatMesh(data) ? [...data.notices, flat] : data.notices;
  return { ...data, values: data.values ?? new Float64Array(count), notices, series: seriesOf(data) };
}

const isFlatMesh = ({ triangles, values, spline, steps }: Dataset) =>
  Boolean(triangles) && !spline && !steps && !values?.some((value) => value !== 0);

/** A file's columns and, if the reader had a `doubt` about them, the likely answer to it. */
export async function columnsOf({ file, reading, doubt }: { file: Upload; reading: Reading; doubt?: Remedy }) {
  const options = { ...optionsOf(reading), ...partsOf(file) };
  const columns = await readColumns(file.file, options);
  const chosen = [reading.x, reading.y];
  const pairFor = (remedy?: Remedy) => (remedy ? likelyPair(columns, chosen, reading.z, remedy) : chosen);
  if (doubt?.option === 'z' && !reading.z) {
    const pair = await readData(file.file, { ...options, z: false }).then(
      ({ used }) => [used.x.number, used.y.number],
      (error) => pairFor(error.remedy),
    );
    const z = likelyValue(columns, pair);
    return { columns, likely: z ? { z } : undefined };
  }
  const [x, y] = doubt?.option === 'x' && chosen.includes(0) ? pairFor(doubt) : [];
  return { columns, likely: x && y ? { x, y } : undefined };
}

export async function countShapes(upload: Upload) {
  const shapes = await findShapes(upload.file, layerOf(upload));
  return { polygons: shapes?.polygons.length ?? 0, lines: shapes?.lines.length ?? 0 };
}

/** Tells what kind of data a file holds. It rejects one that no choice of columns could open. */
export async function inspect(upload: Upload, report: Report) {
  try {
    const data = await datasetOf(upload, AUTOMATIC, report);
    return {
      isTable: data.format === 'table',
      isCloud: data.format === 'las',
      isSpline: Boolean(data.spline),
      isMesh: Boolean(data.triangles),
      isFlatMesh: isFlatMesh(data),
    };
  } catch (error) {
    if (!(error instanceof TrisplineError) || error.remedy?.choices) throw error;
    const option = error.remedy?.option;
    if (option === 'results')
      throw new TrisplineError(error.code, `${error.remedy?.problem} Then drop this file again.`);
    if (option === 'classes') return { isCloud: true };
    if (option === undefined && error.code !== 'ambiguous-file') throw error;
    return { isTable: true };
  }
}
