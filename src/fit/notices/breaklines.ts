// Tells the user where a surface could not keep a breakline's heights.
import { counted, type Notice } from '../../core/notices.ts';
import { withRemedy } from '../../core/remedy.ts';
import type { Method } from '../../elements/methods.ts';
import type { Mesh } from '../../mesh/mesh.ts';

/** For a method that reads Hessians. Its slopes are not estimated along the breakline, so it strays from the line's heights. */
export function unheldNotices({ triangulation: { boundaryBreaklines } }: Mesh, method: Method): Notice[] {
  if (!boundaryBreaklines) return [];
  const count = boundaryBreaklines.length;
  const problem = `'${method}' does not keep to the heights of a breakline along the boundary, on ${counted(count, 'edge')}.`;
  return [{ code: 'ignored-breaklines', count, ...withRemedy(problem, { option: 'method', value: 'clough-tocher' }) }];
}
