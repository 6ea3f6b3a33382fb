import { checkLimit, MAX_POINTS } from '../../core/limits.ts';
import { NumberList } from '../../core/number-list.ts';
import { MAX_COLUMNS, TOO_LARGE } from '../limits.ts';
import type { NamedColumn } from '../table/table.ts';
import type { Words } from '../text/lines.ts';

export function checkPointCount(count: number): number {
  checkLimit(count, MAX_POINTS, 'point', TOO_LARGE);
  return count;
}

/** The columns of a mesh file's vertices, filled from consecutive words. */
export class Vertices {
  private readonly names: readonly string[];
  private readonly lists: NumberList[];

  constructor(names: readonly string[]) {
    checkLimit(names.length, MAX_COLUMNS, 'column');
    this.names = names;
    this.lists = names.map(() => new NumberList());
  }

  get count(): number {
    return this.lists[0].length;
  }

  read(words: Words, firstWord: number): void {
    checkPointCount(this.count + 1);
    for (let k = 0; k < this.lists.length; k++) this.lists[k].push(words.number(firstWord + k));
  }

  toColumns(): NamedColumn[] {
    return this.names.map((name, k) => [name, this.lists[k].toArray()]);
  }
}
