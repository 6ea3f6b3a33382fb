import { breaklineEdges } from '../adjacency.ts';
import { cutAlong } from '../constrain/cut.ts';
import { gatherPoints } from '../sites.ts';
import { alteredMesh, computedPart, previousEdge } from '../triangulation.ts';

export const creaseLayoutOf = computedPart('creaseLayout', (whole) => {
  const cut = cutAlong(whole, whole.creases ?? new Uint8Array(0));
  const onLine = new Uint8Array(whole.twins.length);
  for (const h of breaklineEdges(whole)) onLine[h] = 1;
  const fans = cut.fans.filter((fan) => onLine[fan[0]] || onLine[previousEdge(fan[fan.length - 1])]);
  const starts = new Int32Array(fans.length + 1);
  for (let f = 0; f < fans.length; f++) starts[f + 1] = starts[f] + fans[f].length;
  const members = Int32Array.from(fans.flat());

  const triangles = cut.mesh.triangles.slice();
  const parents = Array.from(cut.origins.keys());
  for (const h of members) triangles[h] = parents.push(triangles[h]) - 1;
  const sideOfCorner = Int32Array.from(parents);
  // The twins stay joined, so that both sides split a crease at the same point.
  const corners = alteredMesh(whole, { triangles, xy: gatherPoints(cut.mesh.xy, sideOfCorner) });
  return { sides: cut.mesh, vertexOfSide: cut.origins, corners, sideOfCorner, fans: { starts, members }, onLine };
});
