#import search/locate
#import view/found
#import view/query
#import view/scene
#group view

// What a pixel of the map shows, as a packed `Found`.
fn findOnMap(pixel: vec2f) -> vec4u {
  let reach = view.scene.pixel * view.scene.stepsPerSpan.x;
  let hit = locate(queryAt(onScreen(pixel)), reach);
  return packFound(Found(hit.triangle, hit.barycentric, 1.0 - length(hit.gap) / reach));
}
