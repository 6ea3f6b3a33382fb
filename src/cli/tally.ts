import { toDigits } from '../core/numbers.ts';
import type { Samples } from './backend.ts';

/** The range of the values written so far, and how many are NaN. */
export class Tally {
  count = 0;
  private outside = 0;
  private min = Infinity;
  private max = -Infinity;

  add(values: Samples): void {
    let { min, max, outside } = this;
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (value < min) min = value;
      if (value > max) max = value;
      if (Number.isNaN(value)) outside++;
    }
    Object.assign(this, { min, max, outside, count: this.count + values.length });
  }

  /** For a `--json` result, where an empty range becomes null. */
  summary(): object {
    return { inside: this.count - this.outside, outside: this.outside, min: this.min, max: this.max };
  }

  describe(name: string): string {
    if (this.outside === this.count) return 'none has a value';
    const [min, max] = [this.min, this.max].map((value) => toDigits(value, 7));
    const gaps = this.outside > 0 ? `, and ${this.outside.toLocaleString('en-US')} with no value` : '';
    return `${name} from ${min} to ${max}${gaps}`;
  }
}
