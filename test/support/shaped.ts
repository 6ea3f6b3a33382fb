import { interpolate, triangulate } from '../../src/index.ts';

/** Triangulates and interpolates, giving each its own options. */
export function fitShaped(xy, data, { boundary, holes, breaklines, maxEdge, rescale, ...options } = {}) {
  return interpolate(triangulate(xy, { boundary, holes, breaklines, maxEdge, rescale }), data, options);
}
