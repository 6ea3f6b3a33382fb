// The option `maxEdge`.
import type { Notice } from '../../core/notices.ts';
import { distanceBetween, nextEdge, type Triangulation, triangleOf } from '../triangulation.ts';
import { chooseEdgeLimit, type EdgeLimit, shareOfArea } from './edge-limit.ts';

/** Clears `stays` for each triangle with a longer edge. For 'auto', returns the length that it chose and a notice. */
export function leaveOutLong(
  mesh: Triangulation,
  stays: Uint8Array,
  maxEdge: number | 'auto',
): { chosenMaxEdge?: number; notices?: Notice[] } {
  const limit = maxEdge === 'auto' ? chooseEdgeLimit(mesh, stays) : undefined;
  const longest = maxEdge === 'auto' ? (limit?.length ?? Infinity) : maxEdge;
  mesh.triangles.forEach((v, h) => {
    if (distanceBetween(mesh.xy, v, mesh.triangles[nextEdge(h)]) > longest) stays[triangleOf(h)] = 0;
  });
  return maxEdge === 'auto' ? { chosenMaxEdge: limit?.length, notices: [limitNotice(limit)] } : {};
}

function limitNotice(limit?: EdgeLimit): Notice {
  const message = limit
    ? `Chose ${limit.length} as the longest edge, which leaves out ${shareOfArea(limit)}.`
    : 'Chose no longest edge, since the points have no gaps.';
  return { code: 'chosen-max-edge', count: limit?.count ?? 0, message };
}
