// The user's files, as points and as lines.
import { counted } from '../../core/notices.ts';
import { TrisplineError } from '../../index.ts';
import { findShapes } from '../../internal.ts';
import { type Dataset, type ReadOptions, readColumns, readData } from '../../io/index.ts';
import { lastResult } from './cache.ts';
import type { Report } from './progress.ts';
import type { Reading, Upload } from './surface-spec.ts';

const AUTOMATIC: Reading = { x: 0, y: 0, z: 0, delimiter: '', decimal: '', nodata: null };
const datasets = lastResult<Dataset>();

async function* withProgress({ file, name }: Upload, report: Report): AsyncIterable<Uint8Array> {
  const step = 2 ** 20;
  for (let at = 0; at < file.size; at += step) {
    report({ label: `Reading ${name}`, share: at / file.size });
    yield new Uint8Array(await file.slice(at, at + step).arrayBuffer());
  }
}

/** Column 0, empty text and null all leave the choice to the reader. */
function optionsOf({ nodata, ...chosen }: Reading): ReadOptions {
  return { ...Object.fromEntries(Object.entries(chosen).filter(([, value]) => value)), nodata: nodata ?? undefined };
}

function datasetOf(upload: Upload, reading: Reading, report: Report): Promise<Dataset> {
  const options = optionsOf(reading);
  return datasets([upload.id, options], () =>
    readData(withProgress(upload, report), { ...options, triangles: upload.triangles }),
  );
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
  return { ...data, values: data.values ?? new Float64Array(count), notices };
}

const isFlatMesh = ({ triangles, values, spline }: Dataset) =>
  Boolean(triangles) && !spline && !values?.some((value) => value !== 0);

export function columnsOf({ file, reading }: { file: Upload; reading: Reading }) {
  return readColumns(file.file, optionsOf(reading));
}

/** Tells what kind of file this is. It rejects one that no choice of columns could open. */
export async function inspect(upload: Upload, report: Report) {
  const shapes = await findShapes(upload.file);
  const counts = { polygons: shapes?.polygons.length ?? 0, lines: shapes?.lines.length ?? 0 };
  if (shapes) return counts;
  try {
    const data = await datasetOf(upload, AUTOMATIC, report);
    return {
      ...counts,
      isTable: data.format === 'table',
      isSpline: Boolean(data.spline),
      isMesh: Boolean(data.triangles),
      isFlatMesh: isFlatMesh(data),
    };
  } catch (error) {
    const canBeChosen =
      error instanceof TrisplineError && (error.code === 'ambiguous-file' || error.remedy !== undefined);
    if (canBeChosen) return { ...counts, isTable: true };
    throw error;
  }
}
