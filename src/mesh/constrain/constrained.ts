// The constrained Delaunay triangulation of sites and lines, and which of its triangles are in the domain.
import { shown } from '../../core/arguments.ts';
import { TrisplineError } from '../../core/errors.ts';
import { type Bounds, boundsOf } from '../../core/grid.ts';
import { counted, type Notice } from '../../core/notices.ts';
import { boundaryEdges } from '../adjacency.ts';
import { delaunay, seedTriangle } from '../build/delaunay.ts';
import { hullMesh } from '../build/hull-mesh.ts';
import { inUnits } from '../rescale.ts';
import type { Line } from '../shape.ts';
import {
  assemble,
  compactTriangles,
  extentOf,
  NONE,
  nextEdge,
  type Triangulation,
  toleranceOf,
  triangleOf,
  type Units,
} from '../triangulation.ts';
import { Constrainer } from './constrainer.ts';
import { divideSegments, type Segment, segmentsOf } from './segments.ts';
import { VertexPool } from './vertex-pool.ts';

/** Triangles over all the sites, before those outside the domain are removed. The sites are its first vertices. */
export interface UntrimmedMesh {
  readonly mesh: Triangulation;
  /** The vertices in the user's units. */
  readonly given: Float64Array;
  /** 1 for each triangle in the domain. */
  readonly inside: Uint8Array;
  /** Each breakline, as all the vertices along it. */
  readonly breaklines: readonly (readonly number[])[];
  readonly notices: Notice[];
}

/** `given` and `xy` are the sites in the user's units and in those of the mesh. */
export function constrain(given: Float64Array, xy: Float64Array, lines: readonly Line[], units?: Units): UntrimmedMesh {
  // A boundary must not hide that the points are too few, or on one line.
  seedTriangle(xy, boundsOf(xy));
  const boundaries = lines.filter(({ kind }) => kind === 'boundary');
  const reach = boundsOf([xy, ...lines.map((line) => inUnits(line.xy, units))].flatMap((list) => boundsOf(list)));
  checkMeeting(boundsOf(given), boundaries);
  const hull = boundaries.length === 0 ? hullSegments(xy) : [];
  const tolerance = toleranceOf(reach);
  const pool = new VertexPool(given, xy, tolerance, units);
  const segments = [...hull, ...lines.flatMap((line) => segmentsOf(line, pool))];
  if (segments.length === 0) throw new TrisplineError('invalid-outline', 'The boundary encloses no area.');
  const pieces = divideSegments(segments, pool);

  const mesh = framedMesh(pool.xy, reach, tolerance);
  const constrainer = new Constrainer(mesh);
  for (const piece of pieces) constrainer.insert(piece);

  const edgesOf = (kind: Line['kind']) =>
    constrainer.edges.filter(({ line }) => line.kind === kind).map((edge) => constrainer.halfEdgeOf(edge));
  const [within, holed] = (['boundary', 'holes'] as const).map((kind) => countRings(mesh, edgesOf(kind), kind));
  const inside = new Uint8Array(within.length).map((_, t) => +(within[t] > holed[t]));
  const creases = new Uint8Array(mesh.twins.length);
  for (const h of edgesOf('breaklines')) creases[h] = creases[mesh.twins[h]] = 1;
  const overlaps = within.some((rings, t) => rings - holed[t] > 1);
  return {
    mesh: { ...mesh, creases },
    given: Float64Array.from(pool.given),
    inside,
    breaklines: chainsOf(constrainer.edges.filter(({ line }) => line.kind === 'breaklines')),
    notices: overlaps ? [overlapNotice(boundaries.length)] : [],
  };
}

/** Four distant corners keep every segment off the hull, and give the flood fill in `countRings` a start outside. */
export function framedMesh(xy: readonly number[], reach: Bounds, tolerance: number): Triangulation {
  const [x0, y0, x1, y1] = reach.map((side, k) => side + (k < 2 ? -1 : 1) * extentOf(reach));
  const framed = Float64Array.from(xy.concat(x0, y0, x1, y0, x1, y1, x0, y1));
  return { ...assemble(framed, ...compactTriangles(...delaunay(framed))), tolerance };
}

function chainsOf(edges: readonly Segment[]): number[][] {
  const chains: number[][] = [];
  edges.forEach(({ a, b, line }, i) => {
    if (line === edges[i - 1]?.line) chains[chains.length - 1].push(b);
    else chains.push([a, b]);
  });
  return chains;
}

/** A boundary that is nowhere near the points is a mistake, which would otherwise give a far extrapolation. */
function checkMeeting(box: Bounds, boundaries: readonly Line[]): void {
  const [x0, y0, x1, y1] = boundsOf(boundaries.flatMap(({ xy }) => boundsOf(xy)));
  if (boundaries.length === 0 || (x0 <= box[2] && y0 <= box[3] && x1 >= box[0] && y1 >= box[1])) return;
  const message = `The boundary misses the points, which span ${shown(box)}. Check its axes and units.`;
  throw new TrisplineError('invalid-outline', message);
}

function hullSegments(xy: Float64Array): Segment[] {
  const mesh = hullMesh(xy);
  const line = { kind: 'boundary', name: 'the convex hull' } as const;
  const { triangles } = mesh;
  return Array.from(boundaryEdges(mesh), (h, number) => ({ a: triangles[h], b: triangles[nextEdge(h)], line, number }));
}

/** Each triangle's winding number, by flood fill, given the half-edges that have a ring's inside on their left. */
export function countRings({ twins }: Triangulation, edges: number[], name: string): Int32Array {
  const rings = new Int32Array(twins.length / 3);
  if (edges.length === 0) return rings;
  const steps = new Int32Array(twins.length);
  for (const h of edges) {
    steps[h]--;
    steps[twins[h]]++;
  }
  const reached = [triangleOf(twins.indexOf(NONE))];
  rings.fill(NONE)[reached[0]] = 0;
  for (const t of reached) {
    for (let h = 3 * t; h < 3 * t + 3; h++) {
      const next = triangleOf(twins[h]);
      if (twins[h] === NONE || rings[next] !== NONE) continue;
      rings[next] = rings[t] + steps[h];
      if (rings[next] < 0) {
        throw new TrisplineError('invalid-outline', `A ring in ${name} crosses itself at a vertex. Split it there.`);
      }
      reached.push(next);
    }
  }
  return rings;
}

function overlapNotice(count: number): Notice {
  const message = `Joined ${counted(count, 'boundary', 'boundaries')} that overlap. To cut a ring out, give it as a hole.`;
  return { code: 'overlapping-boundaries', count, message };
}
