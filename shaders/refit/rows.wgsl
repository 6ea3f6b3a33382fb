// A thread has one row of a table: a point, a vertex or a triangle. src/gpu/refit/row-table.ts gives the layout.

#group table

// Its words are those from `start` up to, and without, `end`. Past the table's end, `isReal` is false.
struct Row {
  isReal: bool,
  index: u32,
  start: u32,
  end: u32,
}

fn rowOf(thread: u32) -> Row {
  let count = table.words[1];
  let at = 2u + min(thread, count - 1u);
  return Row(thread < count, table.words[0] + thread, table.words[at], table.words[at + 1u]);
}

fn wordAt(at: u32) -> u32 {
  return table.words[at];
}

fn floatAt(at: u32) -> f32 {
  return bitcast<f32>(table.words[at]);
}

// Most tables have entries of three words: a vertex, and a vector that belongs to it.
const ENTRY = 3u;

fn vectorAt(entry: u32) -> vec2f {
  return vec2f(floatAt(entry + 1u), floatAt(entry + 2u));
}
