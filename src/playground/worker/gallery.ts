// The gallery's points.

import { mountainHeight, noiseOf } from './mountains.ts';
import type { Report } from './progress.ts';

/** Steps of an evenly spread sequence, from the plastic number. */
const STEPS = [0.7548776662466927, 0.5698402909980532];
const VOLCANO_SPACING = 10;
const TERRAIN = { points: 1_000_000, side: 20_000, corner: [500_000, 6_500_000] };

/** Points of the unit square: a ring along its sides, and the rest scattered with no large gap. */
export function scatter(count: number): Float64Array {
  const xy = new Float64Array(2 * count);
  const side = Math.round(Math.sqrt(count)) - 1;
  for (let k = 0; k < side; k++) {
    const [along, back] = [k / side, (side - k) / side];
    xy.set([along, 0, 1, along, back, 1, 0, back], 8 * k);
  }
  for (let n = 8 * side; n < xy.length; n++) {
    const even = ((n >> 1) * STEPS[n & 1]) % 1;
    xy[n] = (0.6 + even * (side - 1.2) + 0.2 * noiseOf(n, 0)) / side;
  }
  return xy;
}

/** Up to `count` of the heights of Maunga Whau, scattered as a survey's would be. */
export async function volcano(count: number) {
  const { width, height, values } = (await import('../../../node_modules/vega-datasets/data/volcano.json')).default;
  const places = scatter(count);
  const nodeAt = (_: unknown, p: number) =>
    Math.round(places[2 * p + 1] * (height - 1)) * width + Math.round(places[2 * p] * (width - 1));
  const chosen = new Set(Array.from({ length: count }, nodeAt));
  // Points that fell on the same node are made up for, by long strides through the grid.
  for (let k = 0; chosen.size < Math.min(count, values.length); k++) chosen.add((k * 1597) % values.length);
  const nodes = [...chosen];
  // The file's first row is its northernmost.
  const steps = nodes.flatMap((node) => [node % width, height - 1 - Math.floor(node / width)]);
  return {
    xy: Float64Array.from(steps, (step) => step * VOLCANO_SPACING),
    values: Float64Array.from(nodes, (node) => values[node]),
  };
}

/** Mountains in metres, at a survey's large coordinates. */
export function terrain(report: Report) {
  const { points, side, corner } = TERRAIN;
  const xy = scatter(points);
  const values = new Float64Array(points);
  for (let p = 0; p < points; p++) {
    if (p % 50_000 === 0) report({ label: 'Raising mountains', share: p / points });
    values[p] = mountainHeight(xy[2 * p], xy[2 * p + 1]);
    xy[2 * p] = corner[0] + side * xy[2 * p];
    xy[2 * p + 1] = corner[1] + side * xy[2 * p + 1];
  }
  return { xy, values };
}
