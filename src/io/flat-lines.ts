// CAD programs and 3D formats write a height of 0 for a line that has none. A shoreline is at 0 too.
import { counted, type Notice } from '../core/notices.ts';
import type { Shapes } from './readers/shapes.ts';

/** How many vertices are compared with the data. Each takes a pass over the points. */
const PROBES = 15;
/** A height of 0 is believed if the nearest data are within this share of the data's range from it. */
const NEAR_ZERO = 0.2;

type Data = { readonly xy: Float64Array; readonly values: Float64Array };

function nearestValue({ xy, values }: Data, x: number, y: number): number {
  let [least, value] = [Infinity, NaN];
  for (let p = 0; p < values.length; p++) {
    const squared = (xy[2 * p] - x) ** 2 + (xy[2 * p + 1] - y) ** 2;
    if (squared < least && Number.isFinite(values[p])) [least, value] = [squared, values[p]];
  }
  return value;
}

function areDataNearZero(data: Data, vertices: readonly (readonly number[])[]): boolean {
  const known = data.values.filter(Number.isFinite);
  const range = known.reduce((a, b) => Math.max(a, b), -Infinity) - known.reduce((a, b) => Math.min(a, b), Infinity);
  const probes = vertices.filter((_, k) => k % Math.ceil(vertices.length / PROBES) === 0);
  return 2 * probes.filter(([x, y]) => Math.abs(nearestValue(data, x, y)) <= NEAR_ZERO * range).length > probes.length;
}

const verticesOf = (path: Float64Array) =>
  Array.from({ length: path.length / 2 }, (_, v) => [path[2 * v], path[2 * v + 1]]);

/** The heights `xyz` of some breaklines, less those of lines that are 0 throughout where the data are far from 0. */
export function withoutFalseHeights(
  { polygons, lines }: Shapes,
  xyz: Float64Array,
  data: Data,
): { xyz: Float64Array; notices: Notice[] } {
  const keyAt = (at: number) => (xyz[at + 2] === 0 ? `${xyz[at]},${xyz[at + 1]}` : '');
  const zeros = new Set(Array.from({ length: xyz.length / 3 }, (_, v) => keyAt(3 * v)));
  const flat = [...lines, ...polygons.flat()]
    .map(verticesOf)
    .filter((path) => path.every((vertex) => zeros.has(vertex.join())));
  const count = flat.length;
  if (count === 0) return { xyz, notices: [] };
  const subject = `the heights of ${counted(count, 'breakline')}, which are all 0`;
  if (areDataNearZero(data, flat.flat())) {
    return {
      xyz,
      notices: [
        {
          code: 'zero-heights-kept',
          count,
          message: `Kept ${subject}, since the nearest data are near 0 too.`,
        },
      ],
    };
  }
  const dropped = new Set(flat.flat().map((vertex) => vertex.join()));
  const message = `Ignored ${subject}, since the nearest data are far from 0.`;
  return {
    xyz: xyz.filter((_, i) => !dropped.has(keyAt(i - (i % 3)))),
    notices: [{ code: 'zero-heights', count, message }],
  };
}
