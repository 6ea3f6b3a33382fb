// Tells the user where a surface could not keep a breakline's heights.
import { counted, type Notice } from '../../core/notices.ts';
import { extremesOf, toDigits } from '../../core/numbers.ts';
import { withRemedy } from '../../core/remedy.ts';
import type { Method } from '../../elements/methods.ts';
import type { Mesh } from '../../mesh/mesh.ts';
import { applyStencil } from '../../mesh/vertex-sources.ts';

/** As a share of the values' range. Less is rounding. */
const SAME_HEIGHT = 1e-6;

/** `atSites` are the values in the order of the mesh's sources. */
export function crossingNotices(
  { vertexSources, triangulation: { xy } }: Mesh,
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

/** For a method that reads Hessians. Its slopes are not estimated along the breakline, so it strays from the line's heights. */
export function unheldNotices({ triangulation: { boundaryBreaklines } }: Mesh, method: Method): Notice[] {
  if (!boundaryBreaklines) return [];
  const count = boundaryBreaklines.length;
  const problem = `'${method}' does not keep to the heights of a breakline along the boundary, on ${counted(count, 'edge')}.`;
  return [{ code: 'ignored-breaklines', count, ...withRemedy(problem, { option: 'method', value: 'clough-tocher' }) }];
}
