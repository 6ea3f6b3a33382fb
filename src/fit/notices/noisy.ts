// Suggests smoothing for data that are noisy, or rough at the spacing of their points.
import { factorise, solveInPlace } from '../../core/cholesky.ts';
import type { Notice } from '../../core/notices.ts';
import { extremesOf } from '../../core/numbers.ts';
import { withRemedy } from '../../core/remedy.ts';
import { Neighbourhood } from '../../derivatives/neighbourhood.ts';
import { distanceBetween } from '../../mesh/triangulation.ts';
import type { Fit } from '../fit.ts';

/** With fewer sites, a smooth function cannot be told from noise. */
const MIN_SITES = 50;
const TESTED_SITES = 300;
const NEIGHBOURS = 14;
/** On smooth data a quadratic through a site's neighbours misses it by far less than a plane does. On noise, by more. */
const NOISY_RATIO = 0.75;
/** Misses below this share of the values' range do not show. */
const NEGLIGIBLE = 1e-4;

/** For front ends, whose option `smooth` leads to `approximate`. */
export function noisyNotices({ field, smoothing, description }: Fit): Notice[] {
  if (!field || smoothing || description.isFromFunction || field.values.length < MIN_SITES) return [];
  const { mesh, values } = field;
  const around = new Neighbourhood(mesh);
  const [normal, terms, sums] = [21, 6, 6].map((length) => new Float64Array(length));
  const misses: number[][] = [[], []];
  const count = Math.min(TESTED_SITES, values.length);
  for (let n = 0; n < count; n++) {
    const v = Math.floor((n * values.length) / count);
    around.gather(v, NEIGHBOURS);
    normal.fill(0);
    sums.fill(0);
    for (const other of around.vertices.subarray(0, around.count)) {
      const [x, y] = [0, 1].map((axis) => mesh.xy[2 * other + axis] - mesh.xy[2 * v + axis]);
      const weight = distanceBetween(mesh.xy, v, other) ** -4;
      terms.set([1, x, y, x * x, x * y, y * y]);
      for (let i = 0, at = 0; i < 6; i++) {
        sums[i] += weight * terms[i] * (values[other] - values[v]);
        for (let j = 0; j <= i; j++) normal[at++] += weight * terms[i] * terms[j];
      }
    }
    if (factorise(normal, 6, 1e-9, normal) < 6) continue;
    // The first three rows of the factor are the plane's.
    misses.forEach((list, k) => {
      terms.set(sums);
      solveInPlace(normal, 3 * (k + 1), terms, 0);
      list.push(Math.abs(terms[0]));
    });
  }
  const [plane, quadratic] = misses.map((list) => list.sort((a, b) => a - b)[list.length >> 1]);
  const [low, high] = extremesOf(values);
  if (!(quadratic > NOISY_RATIO * plane && quadratic > NEGLIGIBLE * (high - low))) return [];
  const suggestion = { when: 'For a surface that predicts them better', option: 'smooth', value: true };
  return [{ code: 'noisy-data', count: values.length, ...withRemedy('The values look noisy.', suggestion) }];
}
