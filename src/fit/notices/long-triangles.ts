// Suggests `maxEdge: 'auto'` when much of the domain is far from any data.

import type { Notice } from '../../core/notices.ts';
import { withRemedy } from '../../core/remedy.ts';
import { chooseEdgeLimit, shareOfArea } from '../../mesh/build/edge-limit.ts';
import type { Mesh } from '../../mesh/mesh.ts';

const MIN_SHARE = 0.15;
/** Fewer points have no spacing to speak of. */
const MIN_POINTS = 30;

export function gapNotices({ source, triangulation }: Mesh): Notice[] {
  if (source.kind !== 'points' || triangulation.xy.length < 2 * MIN_POINTS) return [];
  // The user has already said where the domain ends.
  if (source.shape.maxEdge !== Infinity || source.shape.lines.some(({ kind }) => kind === 'boundary')) return [];
  const limit = chooseEdgeLimit(triangulation, undefined, MIN_SHARE);
  if (!limit || limit.share <= MIN_SHARE) return [];
  const problem = `Triangles longer than ${limit.length} bridge gaps in the data, and cover ${shareOfArea(limit)}.`;
  const suggestion = { when: 'To leave them out', option: 'maxEdge', value: 'auto' };
  return [{ code: 'long-triangles', count: limit.count, ...withRemedy(problem, suggestion) }];
}
