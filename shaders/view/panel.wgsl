#import view/cover
#const MARGIN
#group view, images

// Copies a picture into the upper right corner, `MARGIN` CSS pixels from the edges.
@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
  let size = vec2i(textureDimensions(images.table));
  let margin = i32(round(MARGIN * view.scene.pixelRatio));
  let at = vec2i(pixel.xy) - vec2i(i32(view.scene.size.x) - size.x - margin, margin);
  let colour = textureLoad(images.table, at, 0);
  return vec4f(colour.rgb, 1.0) * colour.a;
}
