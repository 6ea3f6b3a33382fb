import { TrisplineError } from '../core/errors.ts';
import type { Spline } from '../spline/spline.ts';
import type { Sheet } from './sheet.ts';

export function errorSheet(_spline: Spline, _reference: string): Sheet {
  throw new TrisplineError('unsupported', 'The error cannot be drawn yet.');
}
