// One piece's coefficients from a compact record, which has only c300, c210, c120 and c111 of each piece. C1 gives the
// others, as in src/elements/clough-tocher.ts. Each vec3 has this piece's number, the next one's and the last one's.

#import generated/patch
#group patches

fn expandNet(start: u32, net: ptr<function, Net>) {
  let piece = start % (HEADER_LENGTH + 3u) - HEADER_LENGTH;
  let at = start - piece + (piece + vec3u(0u, 1u, 2u)) % 3u;
  let kept = transpose(mat3x4f(patches.records[at.x], patches.records[at.y], patches.records[at.z]));
  let centre = patches.records[start - piece - 1u].zw;
  let unturned = vec3f(1.0 - centre.x - centre.y, centre);
  let weights = select(select(unturned, unturned.yzx, piece == 1u), unturned.zxy, piece == 2u);
  let c201 = kept[0] + weights.yzx * (kept[1] - kept[0]) + weights.zxy * (kept[2].zxy - kept[0]);
  let c102 = c201 + weights.yzx * (kept[3] - c201) + weights.zxy * (kept[3].zxy - c201);
  (*net)[0] = vec4f(kept[0].x, kept[1].x, c201.x, kept[2].x);
  (*net)[1] = vec4f(kept[3].x, c102.x, kept[0].y, c201.y);
  (*net)[2] = vec4f(c102.y, c102.x + dot(weights, c102 - c102.x), 0.0, 0.0);
}
