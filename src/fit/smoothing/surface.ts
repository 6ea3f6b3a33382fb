// From a solution to ordinary triangles and a field, in the user's units.

import type { Field } from '../../elements/element.ts';
import { CREASE, EditableMesh, FREE, OUTLINE } from '../../mesh/build/editable-mesh.ts';
import { finishMesh } from '../../mesh/build/remesh.ts';
import { creasedField } from '../../mesh/creases/field.ts';
import { rescaled } from '../../mesh/rescale.ts';
import { assemble, NONE, nextEdge, type Triangulation } from '../../mesh/triangulation.ts';
import type { FitDescription } from '../description.ts';
import { boundField, clampAll } from '../range.ts';
import { heightOn } from './measurements.ts';
import { type Plate, type Solution, sampleSolution } from './plate.ts';

/** At a fault the surface climbs from one side to the other within this share of the triangles beside it. */
const RAMP = 1 / 64;

export function surfaceOf(
  plate: Plate,
  solution: Solution,
  isFaulted: boolean,
  { range, method }: FitDescription,
): { triangulation: Triangulation; field: Field } {
  const { base, plane, unit } = plate.data;
  const joined = joinSides(plate, solution.jets);
  const { mesh: own, jets } = isFaulted ? withRamps(plate, solution, joined) : { mesh: plate.mesh, jets: joined };
  const { units } = base;
  const xy = units ? own.xy.map((coordinate, i) => coordinate * units[i & 1]) : own.xy;
  const { creases } = own;
  const whole = {
    ...assemble(xy, own.triangles, own.twins, own.convex),
    tolerance: 2 * base.tolerance,
    units,
    creases,
  };

  const values = new Float64Array(xy.length / 2).map((_, v) => heightOn(plane, own.xy, v) + unit * jets[3 * v]);
  clampAll(values, range);
  const gradientsOf = (from: Float64Array) =>
    new Float64Array((2 * from.length) / 3).map(
      (_, i) => (i & 1 ? plane.dy : plane.dx) + unit * plate.scale * from[3 * (i >> 1) + 1 + (i & 1)],
    );
  const mesh = rescaled(whole);
  const data =
    creases && !isFaulted
      ? creasedField(mesh, values, 'fit', () => gradientsOf(solution.jets))
      : { mesh, values, gradients: gradientsOf(jets) };
  // A ramp's triangles are needles, which the finite elements' own rule would make overshoot.
  const field: Field = { ...data, hessians: new Float64Array(0), edgeRule: isFaulted ? 'incentre' : 'normal' };
  return { triangulation: whole, field: range ? boundField(whole, field, range, method) : field };
}

/** Each vertex takes the mean of its sides, or its own value if that is exact. */
function joinSides({ mesh, vertexOfSide, data, contents, barycentric }: Plate, ofSides: Float64Array): Float64Array {
  const [jets, counts] = [new Float64Array(1.5 * mesh.xy.length), new Int32Array(mesh.xy.length / 2)];
  vertexOfSide.forEach((v, side) => {
    counts[v]++;
    for (let k = 0; k < 3; k++) jets[3 * v + k] += (ofSides[3 * side + k] - jets[3 * v + k]) / counts[v];
  });
  for (let t = 0; data.exact && t + 1 < contents.starts.length; t++) {
    for (let i = contents.starts[t]; i < contents.starts[t + 1]; i++) {
      const m = contents.members[i];
      const [v, w] = [barycentric[2 * m], barycentric[2 * m + 1]];
      const corner = [1 - v - w, v, w].indexOf(1);
      if (data.exact[m] && corner >= 0) jets[3 * mesh.triangles[3 * t + corner]] = data.values[m];
    }
  }
  return jets;
}

/** Adds a vertex close to the breaklines on each edge that leaves them, so that each side keeps its own height up to there. */
function withRamps(
  plate: Plate,
  solution: Solution,
  joined: Float64Array,
): { mesh: Triangulation; jets: Float64Array } {
  const { mesh, vertexOfSide } = plate;
  const count = mesh.xy.length / 2;
  const onLine = new Set(vertexOfSide.subarray(count));
  const kinds = Uint8Array.from(mesh.twins, (twin, h) => (twin === NONE ? OUTLINE : mesh.creases?.[h] ? CREASE : FREE));
  const editable = new EditableMesh(mesh, kinds, new Uint8Array(kinds.length / 3).fill(1));
  const split = (h: number, share: number) => {
    const [a, b] = [editable.triangles[h], editable.triangles[nextEdge(h)]];
    const along = (axis: number) =>
      editable.xy[2 * a + axis] + share * (editable.xy[2 * b + axis] - editable.xy[2 * a + axis]);
    editable.propose(along(0), along(1));
    if (editable.canSplit(h)) editable.splitEdge(h);
  };
  // Edges with both ends on lines go first. A split moves other half-edges, so each pass repeats until it finds none.
  for (const ends of [2, 1]) {
    for (let before = 0; before < editable.vertexCount; ) {
      before = editable.vertexCount;
      for (let h = 0; h < 3 * editable.triangleCount; h++) {
        const a = editable.triangles[h];
        const b = editable.triangles[nextEdge(h)];
        if (editable.kinds[h] === CREASE || Math.max(a, b) >= count || +onLine.has(a) + +onLine.has(b) !== ends)
          continue;
        if (onLine.has(b)) split(h, 1 - RAMP);
        if (onLine.has(a)) split(h, RAMP);
      }
    }
  }
  const added = sampleSolution(plate, solution, editable.xy.subarray(2 * count, 2 * editable.vertexCount)).jets;
  const { mesh: ramped, origins } = finishMesh(editable, mesh);
  const jets = new Float64Array(3 * origins.length).map((_, i) => {
    const at = 3 * origins[Math.floor(i / 3)] + (i % 3);
    return at < joined.length ? joined[at] : added[at - joined.length];
  });
  return { mesh: ramped, jets };
}
