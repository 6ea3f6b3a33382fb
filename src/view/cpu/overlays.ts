// Triangles and sites on the CPU's map.
import { nextEdge } from '../../mesh/triangulation.ts';
import type { Projection } from '../camera/projection.ts';
import type { ViewSettings } from '../settings.ts';

/** More than this many in view would hold up the page, and could not be told apart. */
const MAX_MARKS = 40_000;

export function drawOverlays(
  context: CanvasRenderingContext2D,
  { spline, overlays }: ViewSettings,
  projection: Projection,
): void {
  if (!spline || overlays.length === 0) return;
  const { xy, triangles, twins } = spline.mesh.triangulation;
  const [xmin, ymin, xmax, ymax] = projection.window;
  const left = (v: number) => ((xy[2 * v] - xmin) / (xmax - xmin)) * projection.stage.width;
  const top = (v: number) => ((ymax - xy[2 * v + 1]) / (ymax - ymin)) * projection.stage.height;
  const meets = (a: number, b: number) =>
    Math.max(xy[2 * a], xy[2 * b]) >= xmin &&
    Math.min(xy[2 * a], xy[2 * b]) <= xmax &&
    Math.max(xy[2 * a + 1], xy[2 * b + 1]) >= ymin &&
    Math.min(xy[2 * a + 1], xy[2 * b + 1]) <= ymax;

  const edges = overlays.includes('triangles')
    ? fewWhere(triangles.length, (h) => twins[h] < h && meets(triangles[h], triangles[nextEdge(h)]))
    : [];
  context.beginPath();
  for (const h of edges) {
    context.moveTo(left(triangles[h]), top(triangles[h]));
    context.lineTo(left(triangles[nextEdge(h)]), top(triangles[nextEdge(h)]));
  }
  Object.assign(context, { strokeStyle: '#12141c99', lineWidth: 0.8 }).stroke();

  context.beginPath();
  for (const v of overlays.includes('sites') ? fewWhere(xy.length / 2, (v) => meets(v, v)) : []) {
    context.moveTo(left(v) + 2, top(v));
    context.arc(left(v), top(v), 2, 0, 2 * Math.PI);
  }
  Object.assign(context, { strokeStyle: '#fff', lineWidth: 1.6, fillStyle: '#12141c' }).stroke();
  context.fill();
}

/** The numbers below `count` that pass a test; none if too many do. */
function fewWhere(count: number, passes: (n: number) => boolean): number[] {
  const found: number[] = [];
  for (let n = 0; n < count; n++) if (passes(n) && found.push(n) > MAX_MARKS) return [];
  return found;
}
