// Tells the user where breaklines that cross have different heights.
import { counted, type Notice } from '../../core/notices.ts';
import { extremesOf, toDigits } from '../../core/numbers.ts';
import type { Triangulation } from '../triangulation.ts';
import { applyStencil, type VertexSources } from '../vertex-sources.ts';

/** As a share of the values' range. Less is rounding. */
const SAME_HEIGHT = 1e-6;

/** `atSites` are the values in the order of the mesh's sources. */
export function crossingNotices(
  { vertexSources, triangulation: { xy } }: { vertexSources?: VertexSources; triangulation: Triangulation },
  atSites: Float64Array,
  range: number,
): Notice[] {
  let [count, worst, vertex] = [0, 0, 0];
  vertexSources?.stencils.forEach(({ lines = [] }, added, { length }) => {
    const [low, high] = extremesOf(Float64Array.from(lines, (line) => applyStencil(line, atSites)));
    if (!(high - low > SAME_HEIGHT * range)) return;
    count++;
    if (high - low > worst) [worst, vertex] = [high - low, xy.length / 2 - length + added];
  });
  if (count === 0) return [];
  const place = [...xy.subarray(2 * vertex, 2 * vertex + 2)].map((coordinate) => toDigits(coordinate, 10)).join(', ');
  const message =
    `Breaklines disagree at ${counted(count, 'crossing')}, by up to ${toDigits(worst, 3)} at (${place}). ` +
    'The surface takes their mean. Add a point there to choose the height.';
  return [{ code: 'crossing-breaklines', count, message }];
}
