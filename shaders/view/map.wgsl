#import search/locate
#import view/found
#import view/query
#import view/scene
#const LATTICE_SIZE
#group view

// What a pixel of the map shows, as a packed `Found`.
fn findOnMap(pixel: vec2f) -> vec4u {
  // Far queries are clamped to half a lattice away, and must not seem to touch a mesh that is smaller than a pixel.
  let reach = min(view.scene.pixel * view.scene.stepsPerSpan.x, 0.25 * LATTICE_SIZE);
  let hit = locate(queryAt(onScreen(pixel)), reach);
  return packFound(Found(hit.triangle, hit.barycentric, 1.0 - length(hit.gap) / reach));
}
