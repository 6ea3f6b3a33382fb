// Writes the part of a triangle's record that depends on the values. src/gpu/store/records.ts gives the layout.

#import fence
#import refit/field
#const RECORD_LENGTH, RECORD_HEADER
#group field, work

// A coefficient is `shift + unit * rise`, for its rise from the triangle's first corner.
struct Record {
  start: u32,
  shift: f32,
  unit: f32,
}

fn isRefused() -> bool {
  return field.summary.isRefused != 0u;
}

// Writes the base. What it lacks of the first corner's value goes into the shift.
fn openRecord(triangle: u32, corner: vec2f, scale: Scale) -> Record {
  let origin = field.call.origin;
  let value = corner * field.call.unit;
  let base = fenced(origin.x + value.x);
  let shift = fenced(fenced(origin.x - base) + value.x) + fenced(origin.y + value.y);
  work.records[triangle * RECORD_LENGTH + 1u].x = base;
  return Record(triangle * RECORD_LENGTH + RECORD_HEADER, shift, scale.range * field.call.unit);
}

fn writeFour(record: Record, four: u32, rises: vec4f) {
  work.records[record.start + four] = record.shift + record.unit * rises;
}
