// A generated lidar survey, as square LAS files in UTM coordinates, with one point to a square metre.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';

export const ORIGIN = [500_000, 5_400_000];
export const RELIEF = 2 * (40 + 3);
const TILE = 500;
const [HEADER_LENGTH, POINT_LENGTH, GROUND] = [227, 20, 2];
const SCALES = [1e-3, 1e-3, 1e-6];

/** The height at metres east and north of the origin. */
export const terrain = (x, y) => 100 + 40 * Math.sin(x / 310) * Math.cos(y / 270) + 3 * Math.sin((x + 2 * y) / 45);

function headerOf(count, [x0, y0, x1, y1]) {
  const header = Buffer.alloc(HEADER_LENGTH);
  header.write('LASF');
  header.set([1, 2], 24);
  header.writeUInt16LE(HEADER_LENGTH, 94);
  header.writeUInt32LE(HEADER_LENGTH, 96);
  header.writeUInt16LE(POINT_LENGTH, 105);
  header.writeUInt32LE(count, 107);
  const box = [ORIGIN[0] + x1, ORIGIN[0] + x0, ORIGIN[1] + y1, ORIGIN[1] + y0, 100 + RELIEF / 2, 100 - RELIEF / 2];
  for (const [k, number] of [...SCALES, ...ORIGIN, 0, ...box].entries()) header.writeDoubleLE(number, 131 + 8 * k);
  return header;
}

/** Writes uniformly random points over `width` by `height` metres, and returns the names of the files. */
export function writeSurvey(folder, width, height) {
  const names = [];
  let state = 1;
  const random = () => {
    state = (state + 0x9e3779b9) | 0;
    let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
  for (let y0 = 0; y0 < height; y0 += TILE) {
    for (let x0 = 0; x0 < width; x0 += TILE) {
      const [across, up] = [Math.min(TILE, width - x0), Math.min(TILE, height - y0)];
      const bytes = Buffer.alloc(HEADER_LENGTH + POINT_LENGTH * across * up);
      bytes.set(headerOf(across * up, [x0, y0, x0 + across, y0 + up]));
      const view = new DataView(bytes.buffer, bytes.byteOffset);
      for (let at = HEADER_LENGTH; at < bytes.length; at += POINT_LENGTH) {
        const i = Math.round((x0 + across * random()) / SCALES[0]);
        const j = Math.round((y0 + up * random()) / SCALES[1]);
        view.setInt32(at, i, true);
        view.setInt32(at + 4, j, true);
        view.setInt32(at + 8, Math.round(terrain(i * SCALES[0], j * SCALES[1]) / SCALES[2]), true);
        bytes[at + 15] = GROUND;
      }
      names.push(`${x0}-${y0}.las`);
      writeFileSync(join(folder, names.at(-1)), bytes);
    }
  }
  return names;
}
