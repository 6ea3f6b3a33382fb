// The nodes that a part is unsure of: marked as they are written, and then reported.
import { type Bounds, type GridShape, gridSpacing } from '../../core/grid.ts';
import { counted, type Notice } from '../../core/notices.ts';
import { toDigits } from '../../core/numbers.ts';
import { withRemedy } from '../../core/remedy.ts';
import type { loadPartDoubts } from '../../internal.ts';
import type { Samples } from '../backend.ts';
import type { MarginOptions } from './options.ts';

type Doubts = Awaited<ReturnType<typeof loadPartDoubts>>;
type UnsureGround = ReturnType<Doubts['findUnsureGround']>;

/** A count of nodes, and the box round them. */
class Nodes {
  count = 0;
  private readonly box = [Infinity, Infinity, -Infinity, -Infinity];

  add(x: number, y: number): void {
    const { box } = this;
    this.count++;
    box[0] = Math.min(box[0], x);
    box[1] = Math.min(box[1], y);
    box[2] = Math.max(box[2], x);
    box[3] = Math.max(box[3], y);
  }

  summary(): { nodes: number; bounds?: Bounds } {
    const [x0, y0, x1, y1] = this.box;
    return { nodes: this.count, ...(this.count > 0 && { bounds: [x0, y0, x1, y1] as const }) };
  }

  describe(): string {
    return `${counted(this.count, 'node')} within ${this.box.map((side) => toDigits(side, 12))}`;
  }
}

export class UnsureNodes {
  /** Those that points beyond the margin could change, and those that hang only on a tolerance. */
  private readonly unsure = new Nodes();
  private readonly tied = new Nodes();
  private causes = 0;
  private readonly doubts: Doubts;
  private readonly grounds: readonly UnsureGround[];
  private readonly grid: GridShape;
  private readonly keepsValues: boolean;

  /** There is a ground for each column. */
  constructor(doubts: Doubts, grounds: readonly UnsureGround[], grid: GridShape, { unsure }: MarginOptions) {
    this.doubts = doubts;
    this.grounds = grounds;
    this.grid = grid;
    this.keepsValues = unsure === 'keep';
  }

  get hasLeftGaps(): boolean {
    return this.unsure.count > 0 && !this.keepsValues;
  }

  /** Counts the unsure nodes of some rows, and makes them gaps in every layer. */
  mark(layers: readonly Samples[], rows: readonly [first: number, end: number]): void {
    const { grid, doubts } = this;
    const [dx, dy] = gridSpacing(grid);
    const [all = [], ...others] = this.grounds.map((ground) => doubts.doubtsAtNodes(ground, grid, rows));
    for (let node = 0; node < all.length; node++) {
      let causes = all[node];
      for (const other of others) causes |= other[node];
      if (causes === 0) continue;
      this.causes |= causes;
      const nodes = causes === doubts.TIE ? this.tied : this.unsure;
      nodes.add(
        grid.bounds[0] + (node % grid.width) * dx,
        grid.bounds[1] + (rows[0] + Math.floor(node / grid.width)) * dy,
      );
      if (nodes === this.unsure && !this.keepsValues) for (const layer of layers) layer[node] = Number.NaN;
    }
  }

  /** For a `--json` result. */
  summary(): object {
    const margin = this.unsure.count > 0 ? this.marginToTry() : undefined;
    return { unsure: { ...this.unsure.summary(), margin }, tied: this.tied.summary() };
  }

  notices(): Notice[] {
    const { unsure, tied } = this;
    const notices: Notice[] = [];
    if (unsure.count > 0) {
      const fate = this.keepsValues ? 'They have the values of this part' : 'They are written as gaps';
      const overshoot =
        this.causes & this.doubts.RANGE
          ? ' The surface overshoots at some, and how far it may depends on the range of all the values, so no margin may be enough.'
          : '';
      const problem = `Points beyond the margin could change ${unsure.describe()}. ${fate}.${overshoot}`;
      const otherwise = this.keepsValues
        ? undefined
        : { when: 'To accept their values', option: 'unsure', value: 'keep' };
      const suggestion = { when: 'To see further', option: 'margin', value: this.marginToTry(), otherwise };
      notices.push({ code: 'unsure-nodes', count: unsure.count, ...withRemedy(problem, suggestion) });
    }
    if (tied.count > 0) {
      const message = `A run on all the points could settle a near tie otherwise, and so change ${tied.describe()}. Their values fit the data as well, and are kept.`;
      notices.push({ code: 'tied-nodes', count: tied.count, message });
    }
    return notices;
  }

  private marginToTry(): number {
    // Rounding must not take it below the estimate.
    return toDigits(1.05 * Math.max(...this.grounds.map(({ margin }) => margin)), 2);
  }
}
