import type { Bounds } from '../../core/grid.ts';

/**
 * Boxes around runs of consecutive items, which a mesh keeps close together. Nodes are in depth-first order, so a
 * search needs no stack: it goes to the next node to look inside one, and to `skips[node]` to pass it by.
 */
export class RunTree {
  readonly boxes: Float64Array;
  readonly skips: Int32Array;
  /** Node n holds items `runs[2 * n]` up to, and without, `runs[2 * n + 1]`. */
  readonly runs: Int32Array;
  length = 0;

  /** Each item is `stride` consecutive `vertices`, which index `xy`. */
  constructor(xy: ArrayLike<number>, vertices: Int32Array, stride: number, leafSize: number) {
    const count = vertices.length / stride;
    const nodes = 2 * Math.ceil(count / leafSize) - 1;
    const boxes = new Float64Array(4 * nodes);
    this.boxes = boxes;
    this.skips = new Int32Array(nodes);
    this.runs = new Int32Array(2 * nodes);
    const include = (node: number, x: number, y: number) => {
      boxes[4 * node] = Math.min(boxes[4 * node], x);
      boxes[4 * node + 1] = Math.min(boxes[4 * node + 1], y);
      boxes[4 * node + 2] = Math.max(boxes[4 * node + 2], x);
      boxes[4 * node + 3] = Math.max(boxes[4 * node + 3], y);
    };
    const add = (first: number, end: number) => {
      const node = this.length++;
      boxes.fill(Infinity, 4 * node, 4 * node + 2).fill(-Infinity, 4 * node + 2, 4 * node + 4);
      if (end - first <= leafSize) {
        for (let n = first * stride; n < end * stride; n++) include(node, xy[2 * vertices[n]], xy[2 * vertices[n] + 1]);
      } else {
        const middle = first + leafSize * Math.ceil((end - first) / leafSize / 2);
        for (const child of [add(first, middle), add(middle, end)]) {
          include(node, boxes[4 * child], boxes[4 * child + 1]);
          include(node, boxes[4 * child + 2], boxes[4 * child + 3]);
        }
      }
      this.skips[node] = this.length;
      this.runs[2 * node] = first;
      this.runs[2 * node + 1] = end;
      return node;
    };
    add(0, count);
  }

  isLeaf(node: number): boolean {
    return this.skips[node] === node + 1;
  }

  box(node: number): Bounds {
    const { boxes } = this;
    return [boxes[4 * node], boxes[4 * node + 1], boxes[4 * node + 2], boxes[4 * node + 3]];
  }

  /** Calls `visit` for each item of the leaves that are reached by entering every node for which `enters` holds. */
  search(enters: (box: Bounds, first: number) => boolean, visit: (item: number) => void): void {
    for (let node = 0; node < this.length; ) {
      const first = this.runs[2 * node];
      const isEntered = enters(this.box(node), first);
      if (isEntered && this.isLeaf(node)) for (let item = first; item < this.runs[2 * node + 1]; item++) visit(item);
      node = isEntered ? node + 1 : this.skips[node];
    }
  }
}
