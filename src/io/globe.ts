// What follows from x and y being longitude and latitude.
import { type CoordinateSystem, isGeographic } from '../core/crs.ts';
import { boundsOf } from '../core/grid.ts';
import { fitsDegrees, joinLongitudes } from '../core/longitudes.ts';
import { counted, type Notice } from '../core/notices.ts';
import { toDigits } from '../core/numbers.ts';
import { withRemedy } from '../core/remedy.ts';

/** Here a degree east is 0.71 of a degree north. */
const HIGH_LATITUDE = 45;
/** Points in an unknown system are taken for longitudes if all lie this near to 180 or -180, and some near each. */
const NEAR_ANTIMERIDIAN = 20;

interface Placed extends CoordinateSystem {
  readonly xy: Float64Array;
  readonly triangles?: Uint32Array;
}

export const isInDegrees = ({ epsg, geographic }: CoordinateSystem) =>
  geographic ?? (epsg === undefined ? undefined : isGeographic(epsg));

function antimeridianNotice(xy: Float64Array, joined: Float64Array): Notice {
  let count = 0;
  for (let i = 0; i < xy.length; i += 2) if (Math.abs(joined[i] - xy[i]) > 0) count++;
  const [west, , east] = boundsOf(joined).map((bound) => toDigits(bound, 9));
  const meridian = west < 0 && east < 180 ? 'prime meridian' : 'antimeridian';
  const message = `Moved ${counted(count, 'longitude')} by 360 degrees, to join the points across the ${meridian}. They run from ${west} to ${east}.`;
  return { code: 'antimeridian', count, message };
}

/** Whole numbers are more likely the corners of a drawing. */
function straddlesAntimeridian(xy: Float64Array): boolean {
  const isNear = (c: number, i: number) => i % 2 === 1 || Math.abs(Math.abs(c) - 180) < NEAR_ANTIMERIDIAN;
  return xy.every(isNear) && !xy.every(Number.isInteger) && joinLongitudes(xy) !== xy;
}

function latitudeNotices(latitude: number): Notice[] {
  if (!(Math.abs(latitude) >= HIGH_LATITUDE)) return [];
  const ratio = Math.cos((latitude * Math.PI) / 180).toFixed(2);
  const problem = `At latitude ${latitude.toFixed(0)}, a degree east is only ${ratio} of a degree north.`;
  const suggestion = { when: 'To measure on the ground', option: 'geographic', value: true };
  return [{ code: 'high-latitude', count: 1, ...withRemedy(problem, suggestion) }];
}

/** Points with their longitudes joined across the antimeridian, if they are in degrees, and what the user should hear. */
export function onGlobe(points: Placed): { xy: Float64Array; geographic?: boolean; notices: Notice[] } {
  const { xy, triangles } = points;
  const claim = isInDegrees(points);
  const planar = { xy, geographic: undefined, notices: [] };
  if (claim === false) return planar;
  const bounds = boundsOf(xy);
  if (!fitsDegrees(bounds) || !(claim || straddlesAntimeridian(xy))) return planar;
  const joined = joinLongitudes(xy);
  const notices = [
    ...(joined === xy ? [] : [antimeridianNotice(xy, joined)]),
    ...(triangles ? [] : latitudeNotices((bounds[1] + bounds[3]) / 2)),
  ];
  return { xy: joined, geographic: true, notices };
}
