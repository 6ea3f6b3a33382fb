// The ground whose points a part left out, and whether it could change the part's triangles.
import { areApart, widened } from '../../core/crop.ts';
import { type Bounds, boundsOf } from '../../core/grid.ts';
import { clamp, distanceToVector } from '../../core/numbers.ts';
import { distanceBetween } from '../../mesh/triangulation.ts';

type EdgeTest = (ax: number, ay: number, bx: number, by: number) => boolean;

export class CutGround {
  /** Where `meetsCircle` last met it. */
  readonly met = new Float64Array(2);
  private readonly outlines: readonly Float64Array[];
  private readonly boxes: readonly Bounds[];
  private readonly window: Bounds;
  private readonly slack: number;

  /** The outlines lie outside `window`. `distortion` is the most that the skew changes a squared length, as a share. */
  constructor(outlines: readonly Float64Array[], window: Bounds, distortion: number) {
    this.outlines = outlines;
    this.boxes = outlines.map(boundsOf);
    this.window = window;
    // The skew moves a circle, at distance d from the corner opposite the longest edge, by under 3 × distortion × d.
    this.slack = 4 * distortion;
  }

  isWithin(distance: number, x: number, y: number): boolean {
    if (this.isInWindow(x, y, distance)) return false;
    const isNear: EdgeTest = (ax, ay, bx, by) => distanceToVector(x - ax, y - ay, bx - ax, by - ay) <= distance;
    return this.someEdge(widened([x, y, x, y], distance), isNear);
  }

  /** Whether the circle through the counter-clockwise vertices a, b and c could hold a point that was left out. */
  meetsCircle(xy: Float64Array, a: number, b: number, c: number): boolean {
    const x = xy[2 * a];
    const y = xy[2 * a + 1];
    const bx = xy[2 * b] - x;
    const by = xy[2 * b + 1] - y;
    const cx = xy[2 * c] - x;
    const cy = xy[2 * c + 1] - y;
    const scale = 0.5 / (bx * cy - by * cx);
    const ox = (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) * scale;
    const oy = (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) * scale;
    const reach = 1.01 * Math.sqrt(ox * ox + oy * oy);
    if (this.isInWindow(x + ox, y + oy, reach)) return false;
    const [ab, bc, ca] = [distanceBetween(xy, a, b), distanceBetween(xy, b, c), distanceBetween(xy, c, a)];
    if (bc >= ab && bc >= ca) return this.meetsCircleAt(xy, a, b, c);
    return ca >= ab ? this.meetsCircleAt(xy, b, c, a) : this.meetsCircleAt(xy, c, a, b);
  }

  /**
   * A sliver's circle is huge, so it is not measured from its centre. With the unit normal n at corner a, the point
   * a + d is inside if curvature × |d|² / 2 - n · d is negative.
   */
  private meetsCircleAt(xy: Float64Array, a: number, b: number, c: number): boolean {
    const [x, y] = [xy[2 * a], xy[2 * a + 1]];
    const [bx, by, cx, cy] = [xy[2 * b] - x, xy[2 * b + 1] - y, xy[2 * c] - x, xy[2 * c + 1] - y];
    const [bLift, cLift] = [bx * bx + by * by, cx * cx + cy * cy];
    const [towardX, towardY] = [cy * bLift - by * cLift, bx * cLift - cx * bLift];
    const length = Math.hypot(towardX, towardY);
    const [nx, ny] = [towardX / length, towardY / length];
    const bend = Math.max((bx * cy - by * cx) / length, 1e-100);
    const radius = 0.5 / bend;
    const box = widened([x + nx * radius, y + ny * radius, x + nx * radius, y + ny * radius], 1.01 * radius);
    return this.someEdge(box, (px, py, qx, qy) => {
      const [sx, sy, ex, ey] = [px - x, py - y, qx - px, qy - py];
      const square = ex * ex + ey * ey;
      const t = square > 0 ? clamp((radius * (nx * ex + ny * ey) - sx * ex - sy * ey) / square, 0, 1) : 0;
      const [dx, dy] = [sx + t * ex, sy + t * ey];
      const farthest = Math.min(Math.hypot(sx, sy) + Math.sqrt(square), 2.02 * radius);
      this.met[0] = x + dx;
      this.met[1] = y + dy;
      return bend * (dx * dx + dy * dy) - nx * dx - ny * dy <= this.slack * farthest;
    });
  }

  private isInWindow(x: number, y: number, reach: number): boolean {
    const { window } = this;
    return x - reach > window[0] && y - reach > window[1] && x + reach < window[2] && y + reach < window[3];
  }

  /** A shape that reaches into the window cannot lie within an outline, so the edges are enough. */
  private someEdge(box: Bounds, test: EdgeTest): boolean {
    const { outlines, boxes } = this;
    for (let k = 0; k < boxes.length; k++) {
      if (areApart(boxes[k], box)) continue;
      const outline = outlines[k];
      for (let i = 0, last = outline.length - 2; i < outline.length; last = i, i += 2) {
        if (test(outline[last], outline[last + 1], outline[i], outline[i + 1])) return true;
      }
    }
    return false;
  }
}
