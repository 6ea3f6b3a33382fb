// Seeded inputs, written once as raw doubles so that every contender reads the same numbers.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** What is interpolated. peers/scientific.py has the same function. */
export const height = (x, y) => Math.sin(6 * x) * Math.cos(4 * y);

export const heightsAt = (xy) => new Float64Array(xy.length / 2).map((_, p) => height(xy[2 * p], xy[2 * p + 1]));

/** Uniform numbers in (0, 1), from Lehmer's generator. */
export function generator(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2_147_483_647;
  };
}

/** The values plus normal errors with this standard deviation. */
export function withNoise(values, noise, seed = 1) {
  const random = generator(7_654_321 * seed);
  return values.map((value) => value + noise * Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random()));
}

/** Each makes a function from a point's number to its place, roughly within the unit square. */
const LAYOUTS = {
  random: (random) => () => [random(), random()],
  clustered(random) {
    const clusters = Array.from({ length: 40 }, () => [random(), random(), 0.03 * 100 ** -random()]);
    return (p) => {
      const [x, y, spread] = clusters[p % clusters.length];
      const [radius, angle] = [spread * Math.sqrt(-2 * Math.log(random())), 2 * Math.PI * random()];
      return [x + radius * Math.cos(angle), y + radius * Math.sin(angle)];
    };
  },
  tracks(random, count) {
    const tracks = Array.from({ length: 60 }, () => [random(), random()]);
    return (p) => {
      const track = Math.floor((p * tracks.length) / count);
      const [from, to] = tracks[track];
      const along = (p * tracks.length) / count - track;
      const across = from + along * (to - from) + 0.004 * Math.sin(40 * along + track) + 2e-5 * random();
      return track % 2 ? [along, across] : [across, along];
    };
  },
};

export function makePoints(layout, count, seed = 12_345) {
  const place = LAYOUTS[layout](generator(seed), count);
  const xy = new Float64Array(2 * count);
  for (let p = 0; p < count; p++) xy.set(place(p), 2 * p);
  return xy;
}

let folder;

/** A path in a folder that is removed on exit. */
export function scratchPath(name) {
  if (!folder) {
    folder = mkdtempSync(join(tmpdir(), 'trispline-'));
    process.on('exit', () => rmSync(folder, { recursive: true }));
  }
  return join(folder, name);
}

export function writeDoubles(name, numbers) {
  writeFileSync(scratchPath(name), numbers);
  return scratchPath(name);
}

export function readDoubles(path) {
  const { buffer, byteOffset, length } = readFileSync(path);
  return new Float64Array(buffer, byteOffset, length / 8);
}
