// The vertices of the 3D view's tiles, each on the spline. One just outside the mesh moves onto its boundary.

#import patch
#import search/locate
#import view/chunk
#import view/expansions
#import view/scene
#const TILE_QUADS
#group view, relief

const SIDE = TILE_QUADS + 1u;

// Along an edge shared with a coarser tile, only that tile's vertices are used, so no crack opens.
fn stitched(at: vec2u, coarser: vec4u) -> vec2u {
  let alongY = select(0u, coarser.x, at.x == 0u) + select(0u, coarser.y, at.x == TILE_QUADS);
  let alongX = select(0u, coarser.z, at.y == 0u) + select(0u, coarser.w, at.y == TILE_QUADS);
  return (at >> vec2u(alongX, alongY)) << vec2u(alongX, alongY);
}

@compute @workgroup_size(64)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let index = id.x;
  let tile = relief.tiles[index / (SIDE * SIDE)];
  let whole = tile.corner + vec2i(stitched(vec2u(index, index / SIDE) % SIDE, tile.coarser)) * tile.step;
  let hit = locate(Query(whole, vec2f()), 1.5 * f32(tile.step));
  if (hit.triangle == NONE) {
    relief.vertices[index] = vec4f();
  } else if (isInChunk(hit.triangle)) {
    let record = recordOf(hit.triangle);
    let piece = pieceAt(record, hit.barycentric);
    let rough = vec2f(triangleBase(record), pieceValue(pieceStart(record, piece.index), piece.barycentric));
    let position = (vec2f(whole - view.scene.anchor) - view.scene.anchorRest + hit.gap) / view.scene.stepsPerSpan;
    let value = sharpened(rough, hit.triangle, piece.index, position);
    relief.vertices[index] = vec4f(position, above(view.scene.height, value) * view.scene.heightScale, 1.0);
  }
}
