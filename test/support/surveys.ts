// Seeded surveys of a square 100 across, in the ways that make a triangulation or its estimator hard to cut up.
import { seededRandom } from './random.ts';

const repeat = (count, make) => Array.from({ length: count }, (_, p) => make(p));
const scattered = (random, count) => repeat(count, () => [100 * random(), 100 * random()]);

function lattice(count, degrees, digits = 17) {
  const side = Math.round(Math.sqrt(count));
  const [cos, sin] = [Math.cos, Math.sin].map((f) => f((degrees * Math.PI) / 180));
  return repeat(side * side, (p) => {
    const [u, v] = [p % side, Math.floor(p / side)].map((k) => (100 * k) / (side - 1) - 50);
    return [50 + u * cos - v * sin, 50 + u * sin + v * cos].map((c) => Number(c.toFixed(digits)));
  });
}

/** Each gives positions, from a source of random numbers and a rough count. */
export const LAYOUTS = {
  scattered,
  lattice: (_, count) => lattice(count, 0),
  'turned lattice': (random, count) => lattice(count, 5 + 35 * random()),
  'rounded lattice': (random, count) => lattice(count, 5 + 35 * random(), 2),
  clusters(random, count) {
    const centres = scattered(random, 14);
    return repeat(count, (p) => centres[p % 14].map((c) => c + (4 + (p % 14)) * (random() + random() - 1)));
  },
  tracks(random, count) {
    const [lines, slope] = [Math.round(Math.sqrt(count) / 2), random() - 0.5];
    return repeat(count, (p) => {
      const along = (100 * (Math.floor(p / lines) + 0.3 * random())) / (count / lines);
      return [(100 * (p % lines)) / lines + slope * along + 0.1 * random(), along];
    });
  },
  gaps(random, count) {
    const lakes = scattered(random, 7);
    const isDry = ([x, y]) => lakes.every(([u, v], k) => Math.hypot(x - u, y - v) > 4 + 2 * k);
    return scattered(random, 1.3 * count).filter(isDry);
  },
  repeats: (random, count) => scattered(random, count).map((point) => point.map((c) => Math.round(c * 0.7) / 0.7)),
};

const hills = (x, y) => Math.sin(x / 13) * Math.cos(y / 17) + y / 200;

export const HEIGHTS = {
  smooth: hills,
  noisy: (x, y, random) => hills(x, y) + 0.05 * random(),
  noise: (_x, _y, random) => random(),
  cliffs: (x, y) => Math.floor(3 * hills(x, y)),
  patchy: (x, y, random) => (random() < 0.02 ? Number.NaN : hills(x, y) + (random() < 0.02 ? random() : 0)),
};

/** Rows of x, y and z. */
export function survey(layout, heights, count, seed, [x0, y0] = [0, 0]) {
  const random = seededRandom(seed);
  return LAYOUTS[layout](random, count).map(([x, y]) => [x0 + x, y0 + y, HEIGHTS[heights](x, y, random)]);
}
