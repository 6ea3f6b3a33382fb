import { counted, type Notice } from '../core/notices.ts';
import { clamp } from '../core/numbers.ts';
import type { Window } from '../mesh/search/scan-converter.ts';
import type { Job } from './job.ts';
import { type ErrorFigures, QUANTITIES } from './types.ts';

/** The sums over some nodes of a window, in units of `scale`, which keeps their squares in range. */
export interface Sums {
  readonly scale: number;
  readonly count: number;
  readonly absolute: number;
  readonly squares: number;
  readonly max: number;
  /** Where the maximum is, counted row by row through the window. */
  readonly node: number;
}

/** The least power of two that is no smaller than a magnitude, within what f64 can invert. */
export function scaleAbove(magnitude: number): number {
  return 2 ** clamp(Math.ceil(Math.log2(magnitude)), -1000, 1000);
}

/** The figures of a map, gathered window by window. */
export class Totals {
  /** Nodes inside the domain at which a reference has no value. */
  unmatched = 0;
  fitted = 0;
  /** How far any node may be from its error in f64. */
  uncertainty = 0;
  private readonly job: Job;
  private inside = 0;
  private absolute = 0;
  private norm = 0;
  private max = -1;
  private at: [number, number] = [Number.NaN, Number.NaN];

  constructor(job: Job) {
    this.job = job;
  }

  add({ left, right, bottom }: Window, { scale, count, absolute, squares, max, node }: Sums): void {
    if (count === 0) return;
    this.inside += count;
    this.absolute += scale * absolute;
    this.norm = Math.hypot(this.norm, scale * Math.sqrt(squares));
    if (scale * max <= this.max) return;
    const [xs, ys] = this.job.axes;
    this.max = scale * max;
    this.at = [xs[left + (node % (right - left))], ys[bottom + Math.floor(node / (right - left))]];
  }

  /** `precision` is the relative rounding of the numbers that were summed. */
  figures(precision: number, notices: readonly Notice[] = []): ErrorFigures {
    const { inside, fitted, at, unmatched } = this;
    const max = inside > 0 ? this.max : Number.NaN;
    const resolution = this.job.floor + this.uncertainty + precision * Math.max(this.max, 0);
    const all = [...notices];
    const notify = (code: string, count: number, message: string) => all.push({ code, count, message });
    if (unmatched > 0) {
      notify('no-reference', unmatched, `Left out ${counted(unmatched, 'node')} at which the reference has no value.`);
    }
    if (inside === 0) notify('no-nodes', 0, 'No node lies in the domain, so there are no figures. Check the bounds.');
    if (max > 0 && max <= resolution) {
      notify(
        'below-resolution',
        inside,
        `Every error is under ${resolution.toPrecision(2)}, so the map shows rounding.`,
      );
    }
    const [mean, rms] = [this.absolute / inside, this.norm / Math.sqrt(inside)];
    return {
      ...this.job.shape,
      quantity: QUANTITIES[this.job.order],
      max,
      at,
      mean,
      rms,
      inside,
      fitted,
      resolution,
      notices: all,
    };
  }
}
