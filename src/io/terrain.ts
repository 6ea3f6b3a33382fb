import type { Samples } from './writers/raster.ts';

const DEGREES = 180 / Math.PI;

/** What can be told from a gradient, in degrees. */
export const TERRAIN_MEASURES = {
  /** From 0 on level ground towards 90. */
  slope: (dx: number, dy: number) => Math.atan(Math.sqrt(dx * dx + dy * dy)) * DEGREES,
  /** The compass bearing of steepest descent, clockwise from +y. Level ground has none. */
  aspect: (dx: number, dy: number) => (dx === 0 && dy === 0 ? NaN : (Math.atan2(-dx, -dy) * DEGREES + 360) % 360),
};

/** Metres in a degree of longitude and of latitude, on the WGS 84 ellipsoid. */
export function metresPerDegree(latitude: number): [east: number, north: number] {
  const radius = 6378137;
  const eccentricitySquared = 0.00669437999014;
  const w = Math.sqrt(1 - eccentricitySquared * Math.sin(latitude / DEGREES) ** 2);
  return [
    (radius * Math.cos(latitude / DEGREES)) / w / DEGREES,
    (radius * (1 - eccentricitySquared)) / w ** 3 / DEGREES,
  ];
}

/** Slope or aspect at each node of a band. `unitsOf` gives the lengths of a unit of x and of y on one of its rows. */
export function measureTerrain(
  measure: keyof typeof TERRAIN_MEASURES,
  gradients: Samples,
  width: number,
  unitsOf: (row: number) => readonly [number, number],
): Float64Array {
  const of = TERRAIN_MEASURES[measure];
  const values = new Float64Array(gradients.length / 2);
  for (let row = 0, at = 0; at < values.length; row++) {
    const [east, north] = unitsOf(row);
    for (let i = 0; i < width; i++, at++) values[at] = of(gradients[2 * at] / east, gradients[2 * at + 1] / north);
  }
  return values;
}
