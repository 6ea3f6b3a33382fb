// The seven sets behind test/reference/scipy-accuracy.json. They need the public data files.
import { readFileSync } from 'node:fs';
import { publicData } from './paths.ts';
import { franke, gridPoints, haltonPoints, pairs, rangeOf } from './points.ts';

/** The numbers in each line of a file in points/, after `skip` lines. */
export function readRows(name, skip = 0) {
  const lines = readFileSync(publicData(`points/${name}`), 'utf8')
    .trim()
    .split('\n')
    .slice(skip);
  return lines.map((line) =>
    line
      .trim()
      .split(/[\s,]+/)
      .map(Number),
  );
}

const onFranke = (xy) => pairs(xy).map(([x, y]) => [x, y, franke(x, y)]);
const frankeSet = (xy) => ({ fitted: onFranke(xy), tested: onFranke(gridPoints(101, 101)) });
const partition = (rows, isFitted) => ({
  fitted: rows.filter(isFitted),
  tested: rows.filter((row, k) => !isFitted(row, k)),
});

function holdOutTenth(rows) {
  const seen = new Set();
  const distinct = rows.filter(([x, y]) => !seen.has(`${x} ${y}`) && seen.add(`${x} ${y}`));
  return partition(distinct, (_, k) => k % 10 !== 0);
}

/** Each gives `{ fitted, tested }`, as rows of [x, y, value]. */
export const ACCURACY_SETS = {
  franke100: () => frankeSet(readRows('franke100.csv').flat()),
  halton1000: () => frankeSet(haltonPoints(1000)),
  halton10000: () => frankeSet(haltonPoints(10_000)),
  srtm() {
    const cells = readRows('dem_srtm_boulder.asc', 6).flatMap((row, j) => row.map((z, i) => [i, j, z]));
    return partition(cells, (_, k) => Number((BigInt(k) ** 2n * 2654435761n) % 2n ** 32n) < 0.15 * 2 ** 32);
  },
  sic97: () => holdOutTenth(readRows('sic97_full.csv', 1)),
  park: () => holdOutTenth(readRows('independence_park_topo0.asc').map(([, north, east, z]) => [east, north, z])),
  ship: () => holdOutTenth(readRows('tut_ship.xyz')),
};

export const sitesOf = (rows) => rows.flatMap((row) => row.slice(0, 2));
export const heightsOf = (rows) => rows.map((row) => row[2]);

/** How many test points of a set are inside, and the root-mean-square error of `build(xy, values)` there. */
export function heldOutError({ fitted, tested }, build) {
  const predicted = build(sitesOf(fitted), heightsOf(fitted)).sample(sitesOf(tested));
  const errors = predicted.map((value, k) => value - tested[k][2]).filter(Number.isFinite);
  return { inside: errors.length, rms: Math.hypot(...errors) / Math.sqrt(errors.length) };
}

/** How far `build(xy, values)` leaves the range of the ship soundings on a square grid, as a share of that range. */
export function shipOvershoot(build, side) {
  const rows = readRows('tut_ship.xyz');
  const [low, high] = rangeOf(heightsOf(rows));
  const [least, most] = rangeOf(build(sitesOf(rows), heightsOf(rows)).grid({ width: side, height: side }).values);
  return Math.max(low - least, most - high) / (high - low);
}
