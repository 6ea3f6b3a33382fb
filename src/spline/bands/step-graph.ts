import { enlarged } from '../../core/numbers.ts';

/**
 * A function with whole values on the plane, given by the straight edges along which it steps. At each vertex, the
 * steps that arrive sum to those that leave. Half-edges 2 e and 2 e + 1 run along edge e and back.
 */
export class StepGraph {
  vertexCount = 0;
  edgeCount = 0;
  xy: Float64Array;
  /** Where each half-edge starts. */
  origins: Int32Array;
  /** How much higher the function is on each edge's left. An edge with no step is as good as gone. */
  steps: Int32Array;

  constructor(capacity: number) {
    this.xy = new Float64Array(2 * capacity);
    this.origins = new Int32Array(2 * capacity);
    this.steps = new Int32Array(capacity);
  }

  addVertex(x: number, y: number): number {
    if (2 * this.vertexCount === this.xy.length) this.xy = enlarged(this.xy);
    this.xy[2 * this.vertexCount] = x;
    this.xy[2 * this.vertexCount + 1] = y;
    return this.vertexCount++;
  }

  addEdge(from: number, to: number, step: number): void {
    if (from === to || step === 0) return;
    if (this.edgeCount === this.steps.length) {
      this.origins = enlarged(this.origins);
      this.steps = enlarged(this.steps);
    }
    this.origins[2 * this.edgeCount] = from;
    this.origins[2 * this.edgeCount + 1] = to;
    this.steps[this.edgeCount++] = step;
  }

  /** (v - a) · (b - a), which orders vertices along the line from a to b. */
  along(a: number, b: number, v: number): number {
    const { xy } = this;
    const x = xy[2 * a];
    const y = xy[2 * a + 1];
    return (xy[2 * v] - x) * (xy[2 * b] - x) + (xy[2 * v + 1] - y) * (xy[2 * b + 1] - y);
  }
}
