#import search/locate
#const LATTICE_SIZE
#group view

// The query for a position in the scene. One far outside the lattice is clamped, so that it fits an i32.
fn queryAt(position: vec2f) -> Query {
  let offset = view.scene.anchorRest + position * view.scene.stepsPerSpan;
  let anchor = vec2f(view.scene.anchor);
  let kept = clamp(offset, -0.5 * LATTICE_SIZE - anchor, 1.5 * LATTICE_SIZE - anchor);
  let whole = round(kept);
  return Query(view.scene.anchor + vec2i(whole), kept - whole);
}
