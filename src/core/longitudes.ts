// Longitudes repeat every 360 degrees, so one place has several names: -179 is 181.
import { type Bounds, boundsOf } from './grid.ts';

const TURN = 360;

/** Whether x and y could be longitude and latitude, in either convention. A raster may reach half a cell further. */
export function fitsDegrees([xmin, ymin, xmax, ymax]: Bounds): boolean {
  return ymin >= -90.5 && ymax <= 90.5 && xmin >= -361 && xmax <= 361;
}

/** The name of a longitude that is in or nearest to the bounds. */
export function longitudeNear(x: number, bounds: Bounds): number {
  if ((x >= bounds[0] && x <= bounds[2]) || !(Math.abs(x) <= TURN)) return x;
  return x - TURN * Math.round((x - (bounds[0] + bounds[2]) / 2) / TURN);
}

export function longitudesNear(xy: Float64Array, bounds: Bounds, stride = 2): Float64Array {
  return xy.map((coordinate, i) => (i % stride === 0 ? longitudeNear(coordinate, bounds) : coordinate));
}

/**
 * The whole turns that bring a window of longitudes over some of the bounds, that with the widest overlap first.
 * A map of the world takes two if the bounds lie across its edge. If none does, it is the one that comes nearest.
 */
export function turnsOnto([west, , east]: Bounds, bounds: Bounds): number[] {
  const overlap = (turn: number) => Math.min(east + turn, bounds[2]) - Math.max(west + turn, bounds[0]);
  const turns = [0, TURN, -TURN].sort((a, b) => overlap(b) - overlap(a));
  // Rounding must not choose between two names for the same part.
  if (overlap(0) > overlap(turns[0]) - 1e-9) turns.unshift(...turns.splice(turns.indexOf(0), 1));
  return turns.filter((turn, k) => k === 0 || overlap(turn) > 0);
}

export const turnedBy = (turn: number, [west, south, east, north]: Bounds): Bounds => [
  west + turn,
  south,
  east + turn,
  north,
];

/**
 * Joins points that lie on both sides of the meridian where longitudes jump: 180 in one convention, 0 in the other.
 * They are taken to do so if a band of empty longitudes is wider than half the globe, or is wider than a quarter and
 * twice as wide as any other. Returns the same array if nothing moves.
 */
export function joinLongitudes(xy: Float64Array): Float64Array {
  const [west, , east] = boundsOf(xy);
  if (!(east - west > TURN / 2 && east - west <= 2 * TURN + 2)) return xy;
  const isTaken = new Uint8Array(2 * TURN + 3);
  for (let i = 0; i < xy.length; i += 2) isTaken[Math.floor(xy[i] - west)] = 1;
  const taken = [...isTaken.keys()].filter((degree) => isTaken[degree]);
  const bands = taken.slice(1).map((end, k) => ({ end, width: end - taken[k] }));
  const [widest, next] = bands.sort((a, b) => b.width - a.width);
  const rival = Math.max(next?.width ?? 0, TURN - (east - west));
  if (widest.width <= TURN / 2 && (widest.width <= TURN / 4 || widest.width <= 2 * rival)) return xy;

  const cut = west + widest.end - widest.width / 2;
  const [westShift, eastShift] = west + widest.end - widest.width < 0 ? [TURN, 0] : [0, -TURN];
  const joined = xy.map((c, i) => (i & 1 ? c : c + (c < cut ? westShift : eastShift)));
  const [first, , last] = boundsOf(joined);
  // The corners of a map of the world would all fall on one meridian.
  return last > first ? joined : xy;
}

/** Whether lines within one box name their longitudes otherwise than the points within another. */
export function isOtherConvention(lines: Bounds, points: Bounds): boolean {
  if (lines[2] - lines[0] >= TURN || points[2] - points[0] > 0.75 * TURN) return false;
  const isPastAntimeridian = [lines, points].some(([west, , east]) => west < -TURN / 2 || east > TURN / 2);
  return (
    fitsDegrees(lines) &&
    (isPastAntimeridian || lines[0] > points[2] || lines[2] < points[0] || lines[2] - lines[0] > 350)
  );
}
