fn evaluateInto(node: u32, base: f32, start: u32, place: vec2f, slopes: Slopes) {
  results.values[node] = clamp(base + pieceValue(start, place), results.frame.range.x, results.frame.range.y);
}
