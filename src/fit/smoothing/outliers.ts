// Finds the measurements that lie far from the fit.
import { vertexNeighbours } from '../../mesh/adjacency.ts';
import { rescaled } from '../../mesh/rescale.ts';
import { everyItem } from '../../mesh/search/box-tree.ts';
import { distanceBetween, nextEdge } from '../../mesh/triangulation.ts';
import { medianOf } from './measurements.ts';
import { type Penalty, stiffness } from './penalty.ts';
import type { Plate } from './plate.ts';

/** A measurement is compared with this many on either side of it along the curve, since roughness varies over a survey. */
const WINDOW = 24;
/** The median and the upper quartile of the size of a standard normal variable. */
const [NORMAL_MEDIAN, NORMAL_QUARTILE] = [0.6745, 1.1503];
/** A miss of less than this share of the data's spread is never worth a word. */
const NEGLIGIBLE = 0.01;

/**
 * The measurements that the others miss by more than chance would, the worst first. `weights` are their own, also for
 * those that the plate has set aside, and `noise` goes with weight 1.
 */
export function findOutliers(
  plate: Plate,
  penalty: Penalty,
  residuals: Float64Array,
  weights: Float64Array,
  noise: number,
): number[] {
  const { sites, exact, base } = plate.data;
  const shares = unexplainedShares(plate, penalty, weights);
  const misses = residuals.map((residual, i) => (plate.data.weights[i] > 0 ? residual / shares[i] : residual));
  const sizes = misses.map((miss, i) => (exact?.[i] ? 0 : Math.abs(miss) * Math.sqrt(weights[i] * shares[i])));
  // The largest of n normal variables is about √(2 log n).
  const limit = Math.max(4.5, Math.sqrt(2 * Math.log(sizes.length)) + 1);
  const usual = Math.max(medianOf(sizes) / NORMAL_MEDIAN, plate.data.noise ?? 0);
  const far = everyItem(sizes.length).filter((i) => {
    // Many blunders inflate the estimated noise. Where the surface all but passes through its points, none has.
    const floor = shares[i] > 0.05 ? 0.3 * noise : noise;
    if (sizes[i] <= limit * Math.max(usual, floor) || Math.abs(misses[i]) < NEGLIGIBLE) return false;
    const near = sizes.slice(Math.max(i - WINDOW, 0), i + WINDOW + 1).sort();
    return sizes[i] > (limit * near[Math.floor(0.75 * near.length)]) / NORMAL_QUARTILE;
  });

  // A blunder pulls the surface away from its neighbours, which are not to blame.
  const worst = new Map<number, number>();
  const ranked = Array.from(far).sort((i, j) => sizes[j] - sizes[i]);
  const { starts, members } = ranked.length > 0 ? vertexNeighbours(rescaled(base)) : { starts: far, members: far };
  return ranked.filter((i) => {
    const around = [sites[i], ...members.subarray(starts[sites[i]], starts[sites[i] + 1])];
    if (around.some((site) => (worst.get(site) ?? 0) * misses[i] < 0)) return false;
    if (plate.data.weights[i] > 0) worst.set(sites[i], misses[i]);
    return true;
  });
}

/**
 * Roughly 1 - leverage: the share of a measurement's own error that stays in its residual. It errs high, so that few
 * are flagged wrongly.
 */
function unexplainedShares({ data, contents, scale }: Plate, penalty: Penalty, weights: Float64Array): Float64Array {
  const { xy, triangles } = rescaled(data.base);
  const nearest = new Float64Array(xy.length / 2).fill(Infinity);
  for (let h = 0; h < triangles.length; h++) {
    const a = triangles[h];
    const b = triangles[nextEdge(h)];
    const length = distanceBetween(xy, a, b) * scale;
    if (length < nearest[a]) nearest[a] = length;
    if (length < nearest[b]) nearest[b] = length;
  }
  const { sites } = data;
  const shares = weights.map((weight, i) => {
    if (sites[i] === sites[i - 1] || sites[i] === sites[i + 1]) return 1;
    const held = nearest[sites[i]] ** 2 * stiffness(penalty, 2 / nearest[sites[i]]);
    return held / (held + weight);
  });
  const { starts, members } = contents;
  for (let t = 0; t + 1 < starts.length; t++) {
    if (starts[t + 1] - starts[t] >= 3) for (let i = starts[t]; i < starts[t + 1]; i++) shares[members[i]] = 1;
  }
  return shares;
}
