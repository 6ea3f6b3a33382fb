// Convex polygons, clipped to triangles by Sutherland and Hodgman's method.

/** Four triangles add at most twelve corners to a fifth. Rounding may add a few more. */
const CAPACITY = 64;
const UNMOVED = new Float64Array(2);
const clipper = new Float64Array(6);

export class Polygon {
  readonly xy = new Float64Array(2 * CAPACITY);
  /** How many numbers of `xy` are in use. */
  length = 0;

  /** Becomes the part of `source` in the counter-clockwise triangle at `corners[at]`, moved by `shift`. False if none. */
  clip(source: Polygon, corners: Float64Array, at: number, shift: Float64Array = UNMOVED): boolean {
    for (let n = 0; n < 6; n++) clipper[n] = corners[at + n] + shift[n & 1];
    return this.keepLeft(source, 0, 2) && spare.keepLeft(this, 2, 4) && this.keepLeft(spare, 4, 0);
  }

  /** Becomes the part of a polygon on the left of the clipper's side from `a` to `b`. */
  private keepLeft({ xy, length }: Polygon, a: number, b: number): boolean {
    const ax = clipper[a];
    const ay = clipper[a + 1];
    const bx = clipper[b];
    const by = clipper[b + 1];
    const out = this.xy;
    let count = 0;
    let hasInside = false;
    let x = xy[length - 2];
    let y = xy[length - 1];
    let side = (bx - ax) * (y - ay) - (by - ay) * (x - ax);
    for (let i = 0; i < length; i += 2) {
      const nextX = xy[i];
      const nextY = xy[i + 1];
      const nextSide = (bx - ax) * (nextY - ay) - (by - ay) * (nextX - ax);
      if ((side < 0 && nextSide > 0) || (side > 0 && nextSide < 0)) {
        const share = side / (side - nextSide);
        out[count++] = x + share * (nextX - x);
        out[count++] = y + share * (nextY - y);
      }
      if (nextSide >= 0) {
        out[count++] = nextX;
        out[count++] = nextY;
      }
      if (nextSide > 0) hasInside = true;
      x = nextX;
      y = nextY;
      side = nextSide;
    }
    this.length = count;
    return hasInside;
  }
}

const spare = /* @__PURE__ */ new Polygon();
