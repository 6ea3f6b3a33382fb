// Several files as one set of points.

import { demand } from '../core/arguments.ts';
import { joinCrops } from '../core/crop.ts';
import { type CoordinateSystem, horizontalOf, systemOf } from '../core/crs.ts';
import { TrisplineError } from '../core/errors.ts';
import { boundsOf } from '../core/grid.ts';
import { checkLimit, MAX_POINTS } from '../core/limits.ts';
import { fitsDegrees } from '../core/longitudes.ts';
import type { Notice } from '../core/notices.ts';
import { endToEnd } from '../core/numbers.ts';
import { listed } from '../core/text.ts';
import { invalidFile, quoted } from './errors.ts';
import { isInDegrees, onGlobe } from './globe.ts';
import type { Dataset } from './read.ts';
import { folded } from './table/names.ts';

type Part = Dataset & { readonly name: string };

/** The keys that define a system with no code. Its citations are only names, unless they hold the whole definition. */
function definitionOf({ geoKeys = {} }: CoordinateSystem): string {
  return JSON.stringify(
    Object.entries(geoKeys).filter(([, value]) => typeof value !== 'string' || value.includes('[')),
  );
}

function describeSystem({ epsg, geoKeys, geographic }: CoordinateSystem): string {
  if (epsg !== undefined) return `EPSG:${epsg}`;
  return geoKeys ? 'a system with no EPSG code' : geographic ? 'degrees' : 'other units than degrees';
}

const isDefined = ({ epsg, geoKeys }: CoordinateSystem) => epsg !== undefined || geoKeys !== undefined;

function disagree(first: Part, second: Part): boolean {
  if (first.epsg !== undefined && second.epsg !== undefined)
    return horizontalOf(first.epsg) !== horizontalOf(second.epsg);
  if (isDefined(first) && isDefined(second))
    return first.epsg !== second.epsg || definitionOf(first) !== definitionOf(second);
  const isPlanar = (part: Part) => !part.geographic && (isDefined(part) || !fitsDegrees(boundsOf(part.xy)));
  return Boolean((first.geographic && isPlanar(second)) || (second.geographic && isPlanar(first)));
}

/** A file that names no system is taken to be in that of the others. */
function sharedSystem(parts: readonly Part[]): CoordinateSystem {
  const lead = parts.find(isDefined) ?? parts.find(isInDegrees) ?? parts[0];
  const other = parts.find((part) => disagree(lead, part));
  if (!other) return systemOf(lead);
  const [first, second] = [lead, other].map(describeSystem);
  throw invalidFile(
    `The coordinate systems disagree: ${lead.name} is in ${first}, but ${other.name} is in ${first === second ? 'another' : second}. Reproject one of them.`,
  );
}

/** The arrays end to end, if every part has one. */
function joined(arrays: readonly (Float64Array | undefined)[]): Float64Array | undefined {
  return arrays.every((array) => array !== undefined) ? endToEnd(Float64Array, arrays) : undefined;
}

function joinedTriangles(parts: readonly Part[]): Uint32Array | undefined {
  let next = 0;
  const lists = parts.map(({ xy, triangles }) => {
    const first = next;
    next += xy.length / 2;
    return triangles && Float64Array.from(triangles, (corner) => first + corner);
  });
  const corners = joined(lists);
  return corners && Uint32Array.from(corners);
}

function mismatchNotices(parts: readonly Part[]): Notice[] {
  const members = [
    ['triangles', 'triangles'],
    ['gradients', 'derivatives'],
    ['hessians', 'second derivatives'],
  ] as const;
  const notices = members.flatMap(([member, noun]): Notice[] => {
    const names = parts.filter((part) => part[member]).map(({ name }) => name);
    const message = `Set aside the ${noun} of ${listed(names)}, since not every file has them.`;
    return names.length % parts.length > 0 ? [{ code: 'unshared-data', count: names.length, message }] : [];
  });
  // Formats without column names call every value z or band 1.
  const names = parts.flatMap(({ used }) => (used.z && !/^(z|band \d+|)$/i.test(used.z.name) ? used.z.name : []));
  const distinct = [...new Map(names.map((name) => [folded(name), quoted(name)])).values()];
  const message = `The values come from columns of different names: ${listed(distinct)}. Check that they measure the same.`;
  return distinct.length > 1 ? [...notices, { code: 'mixed-columns', count: distinct.length, message }] : notices;
}

/** Joins datasets from `readData` into one, in order. `names` are what messages call them. */
export function mergeData(datasets: readonly Dataset[], names: readonly string[] = []): Dataset {
  const areDatasets = Array.isArray(datasets) && datasets.length > 0 && datasets.every((data) => data?.xy && data.used);
  demand('datasets', datasets, areDatasets, 'a list of results of readData');
  if (datasets.length === 1) return datasets[0];
  const parts = datasets.map((data, k): Part => ({ ...data, name: names[k] ?? `file ${k + 1}` }));
  const saved = parts.find(({ spline }) => spline);
  if (saved)
    throw new TrisplineError(
      'unsupported',
      `${saved.name} is a finished surface, and cannot be joined with other files.`,
    );
  const bare = parts.find(({ values }) => !values);
  if (bare && parts.some(({ values }) => values))
    throw invalidFile(`${bare.name} has positions but no values, unlike the other files.`);
  checkLimit(
    parts.reduce((count, { xy }) => count + xy.length / 2, 0),
    MAX_POINTS,
    'point',
    'Join fewer files.',
  );

  const system = sharedSystem(parts);
  const all = (member: 'xy' | 'values' | 'gradients' | 'hessians' | 'noise') =>
    joined(parts.map((part) => part[member]));
  const [xy = new Float64Array(), triangles] = [all('xy'), joinedTriangles(parts)];
  const placed = onGlobe({ ...system, xy, triangles });
  // The latitude is judged afresh for the whole.
  const own = parts.flatMap(({ name, notices }) =>
    notices
      .filter(({ code }) => code !== 'high-latitude')
      .map(({ remedy, ...notice }) => ({
        ...notice,
        message: `${name}: ${notice.message}`,
        ...(remedy && { remedy: { ...remedy, problem: `${name}: ${remedy.problem}` } }),
      })),
  );
  const [{ format, columns, used }] = parts;
  const lines = parts.flatMap(({ breaklines = [] }) => breaklines);
  const layers = parts[0].layers?.map(({ column }, k) => {
    const values = joined(parts.map((part) => part.layers?.[k].values));
    if (values) return { column, values };
    throw invalidFile('The list of values names several columns in one file, and a single column in another.');
  });
  const crops = parts.flatMap(({ crop }) => crop ?? []);
  const data = {
    ...(crops.length > 0 && { crop: joinCrops(crops) }),
    ...(layers && { layers }),
    values: all('values'),
    gradients: all('gradients'),
    hessians: all('hessians'),
    noise: all('noise'),
    triangles,
  };
  return {
    format,
    columns,
    used,
    ...system,
    ...data,
    ...(lines.length > 0 && { breaklines: lines }),
    ...placed,
    notices: [...own, ...mismatchNotices(parts), ...placed.notices],
  };
}
