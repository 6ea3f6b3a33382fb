// A spline as flat facets whose corners lie on it, and carry its normals.

import { controlNet } from '../bernstein/basis.ts';
import { coefficientCount, multiIndices } from '../bernstein/indexing.ts';
import { checkWhole, demand } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import { checkLimit } from '../core/limits.ts';
import { NumberList } from '../core/number-list.ts';
import { clamp } from '../core/numbers.ts';
import { type Pattern, subdivideTriangles } from '../mesh/build/subdivision.ts';
import { NONE } from '../mesh/triangulation.ts';
import { Evaluator } from './evaluator.ts';
import { checkSpline, type Spline } from './spline.ts';

export interface TessellateOptions {
  /** Cuts each edge into this many parts, and so each triangle into that number squared. Default: up to 32, within 500,000 facets. */
  readonly subdivisions?: number;
  /** Multiplies the values, to exaggerate them or to bring them to the unit of x and y. Default 1. */
  readonly zScale?: number;
}

/** A point has one normal, or one for each side of a crease. A point with one of its normals is a vertex. */
export interface Facets {
  readonly subdivisions: number;
  readonly zScale: number;
  /** What was taken from x, y and the scaled z, to put the middle of the surface near the origin. */
  readonly offset: readonly [x: number, y: number, z: number];
  /** Flat x, y and z of the points. */
  readonly positions: Float64Array;
  /** The spline's value at each point, neither scaled nor moved. */
  readonly values: Float64Array;
  /** The point of each vertex. */
  readonly points: Float64Array;
  /** The flat upward unit normal of each vertex. */
  readonly normals: Float64Array;
  /** Three vertices for each facet, counter-clockwise from above. */
  readonly facets: Uint32Array<ArrayBuffer>;
}

const DEFAULT_FACETS = 500_000;
const MAX_DEFAULT_SUBDIVISIONS = 32;
const MAX_SUBDIVISIONS = 60;
const MAX_FACETS = 20_000_000;
/** Normals that differ by less are one in f32. */
const SAME_NORMAL = 1e-7;

export function facetsOf(spline: Spline, options: TessellateOptions): Facets {
  const { xy, triangles, twins } = checkSpline(spline).mesh.triangulation;
  const count = triangles.length / 3;
  const affordable = clamp(Math.floor(Math.sqrt(DEFAULT_FACETS / count)), 1, MAX_DEFAULT_SUBDIVISIONS);
  const { subdivisions = spline.patches.degree === 1 ? 1 : affordable, zScale = 1 } = options;
  checkWhole('subdivisions', subdivisions, 1, MAX_SUBDIVISIONS);
  checkLimit(count * subdivisions ** 2, MAX_FACETS, 'facet', {
    when: 'For this many triangles',
    option: 'subdivisions',
    direction: 'lower',
  });
  demand('zScale', zScale, Number.isFinite(zScale) && zScale !== 0, 'a number other than 0');
  const pattern = lattice(subdivisions);
  const flat = subdivideTriangles(xy, triangles, twins, pattern);
  const { positions, ...vertices } = lift(spline, pattern, flat.xy, flat.triangles, zScale);
  return { subdivisions, zScale, offset: recentre(positions), positions, ...vertices };
}

/** The faces of a control net, with the corners moved to the front. */
function lattice(side: number): Pattern {
  const indices = multiIndices(side);
  const corners = [0, indices.length - side - 1, indices.length - 1];
  const order = [...corners, ...[...indices.keys()].filter((n) => !corners.includes(n))];
  const faces = controlNet(new Float64Array(coefficientCount(side)), [0, 0, 1, 0, 0, 1]).triangles;
  const at = (n: number) => order.indexOf(faces[n]);
  return {
    points: Float64Array.from(order.flatMap((n) => [indices[n][1] / side, indices[n][2] / side])),
    pieces: Array.from({ length: side * side }, (_, f) => [at(3 * f), at(3 * f + 1), at(3 * f + 2)]),
  };
}

function lift(spline: Spline, pattern: Pattern, xy: Float64Array, corners: Int32Array, zScale: number) {
  const evaluator = new Evaluator(spline.mesh.triangulation, spline.patches);
  const nodes = pattern.pieces.flat();
  const firstUse = Array.from({ length: pattern.points.length / 2 }, (_, node) => nodes.indexOf(node));
  const positions = new Float64Array(1.5 * xy.length);
  const values = new Float64Array(xy.length / 2);
  const vertices = new Vertices(xy.length / 2);
  const vertexOfNode = new Uint32Array(firstUse.length);
  const facets = new Uint32Array(corners.length);
  for (let t = 0, at = 0; at < corners.length; t++, at += nodes.length) {
    evaluator.load(t);
    for (let node = 0; node < firstUse.length; node++) {
      const point = corners[at + firstUse[node]];
      const jet = evaluator.differentiate(pattern.points[2 * node], pattern.points[2 * node + 1]);
      positions[3 * point] = xy[2 * point];
      positions[3 * point + 1] = xy[2 * point + 1];
      positions[3 * point + 2] = zScale * jet[0];
      values[point] = jet[0];
      vertexOfNode[node] = vertices.find(point, zScale * jet[1], zScale * jet[2]);
    }
    for (let n = 0; n < nodes.length; n++) facets[at + n] = vertexOfNode[nodes[n]];
  }
  return { positions, values, facets, points: vertices.points.toArray(), normals: vertices.normals.toArray() };
}

class Vertices {
  readonly points = new NumberList();
  readonly normals = new NumberList();
  private readonly latest: Int32Array;

  constructor(pointCount: number) {
    this.latest = new Int32Array(pointCount).fill(NONE);
  }

  /** The vertex at a point for these slopes: the one last made there if it fits, or else a new one. */
  find(point: number, dx: number, dy: number): number {
    const { normals, latest } = this;
    const z = 1 / Math.hypot(dx, dy, 1);
    const at = 3 * latest[point];
    const fits = (k: number, component: number) => Math.abs(normals.at(at + k) - component) <= SAME_NORMAL;
    if (at >= 0 && fits(0, -dx * z) && fits(1, -dy * z) && fits(2, z)) return latest[point];
    normals.push(-dx * z);
    normals.push(-dy * z);
    normals.push(z);
    latest[point] = this.points.length;
    this.points.push(point);
    return latest[point];
  }
}

/** Moves the points in place, by round numbers that are easy to type back in. */
function recentre(positions: Float64Array): [x: number, y: number, z: number] {
  const along = (axis: number) => {
    let low = Infinity;
    let high = -Infinity;
    for (let i = axis; i < positions.length; i += 3) {
      low = Math.min(low, positions[i]);
      high = Math.max(high, positions[i]);
    }
    if (!Number.isFinite(Math.fround(high - low))) {
      throw new TrisplineError(
        'limit-exceeded',
        `The surface spans ${high - low}, too much for 32 bits. Scale it down.`,
      );
    }
    const power = Math.floor(Math.log10(high - low)) - 1;
    const rounded = Number(`${Math.round((low + high) / 2 / 10 ** power)}e${power}`);
    const middle = Number.isFinite(rounded) ? rounded : low;
    for (let i = axis; i < positions.length; i += 3) positions[i] -= middle;
    return middle;
  };
  return [along(0), along(1), along(2)];
}
