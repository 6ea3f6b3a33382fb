// Convex polygons, clipped by Sutherland and Hodgman's method.

/** Four triangles add at most twelve corners to a fifth. Rounding may add a few more. */
export const MAX_CORNERS = 64;
/** A line is a point and a direction. What is on its left is kept. */
export const LINE = 4;

export class Polygon {
  readonly xy = new Float64Array(2 * MAX_CORNERS);
  /** How many numbers of `xy` are in use. */
  length = 0;
}

/** Writes the line from the point at `points[a]` to that at `points[b]`. */
export function writeLine(points: Float64Array, a: number, b: number, lines: Float64Array, at: number): void {
  lines[at] = points[a];
  lines[at + 1] = points[a + 1];
  lines[at + 2] = points[b] - points[a];
  lines[at + 3] = points[b + 1] - points[a + 1];
}

const UNMOVED = new Float64Array(2);
const sides = new Float64Array(MAX_CORNERS);
const triangle = new Float64Array(3 * LINE);

/** What it returns is the source itself, or a polygon of its own that the next call overwrites; or undefined if none is left. */
export class Clipper {
  private readonly first = new Polygon();
  private readonly second = new Polygon();

  /** To a counter-clockwise triangle. */
  toTriangle(source: Polygon, corners: Float64Array): Polygon | undefined {
    writeLine(corners, 0, 2, triangle, 0);
    writeLine(corners, 2, 4, triangle, LINE);
    writeLine(corners, 4, 0, triangle, 2 * LINE);
    return this.toLines(source, triangle, 0, 3 * LINE, UNMOVED);
  }

  /** To the lines from `lines[from]` up to `lines[to]`, moved by `shift`. */
  toLines(source: Polygon, lines: Float64Array, from: number, to: number, shift: Float64Array): Polygon | undefined {
    let polygon = source;
    for (let at = from; at < to; at += LINE) {
      const { xy, length } = polygon;
      const x = lines[at] + shift[0];
      const y = lines[at + 1] + shift[1];
      const dx = lines[at + 2];
      const dy = lines[at + 3];
      let hasInside = 0;
      let hasOutside = 0;
      for (let i = 0; i < length; i += 2) {
        const side = dx * (xy[i + 1] - y) - dy * (xy[i] - x);
        sides[i >> 1] = side;
        hasInside |= +(side > 0);
        hasOutside |= +(side < 0);
      }
      if (hasInside === 0) return undefined;
      if (hasOutside === 0) continue;
      const kept = polygon === this.first ? this.second : this.first;
      keepInside(polygon, kept);
      polygon = kept;
    }
    return polygon;
  }
}

/** Every candidate is written and only then counted, since branches here could not be predicted. */
function keepInside({ xy, length }: Polygon, kept: Polygon): void {
  const out = kept.xy;
  let count = 0;
  let x = xy[length - 2];
  let y = xy[length - 1];
  let side = sides[(length >> 1) - 1];
  for (let i = 0; i < length; i += 2) {
    const nextX = xy[i];
    const nextY = xy[i + 1];
    const nextSide = sides[i >> 1];
    const share = side / (side - nextSide);
    out[count] = x + share * (nextX - x);
    out[count + 1] = y + share * (nextY - y);
    count += ((+(side < 0) & +(nextSide > 0)) | (+(side > 0) & +(nextSide < 0))) << 1;
    out[count] = nextX;
    out[count + 1] = nextY;
    count += +(nextSide >= 0) << 1;
    x = nextX;
    y = nextY;
    side = nextSide;
  }
  kept.length = count;
}
