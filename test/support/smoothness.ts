import { Evaluator } from '../../src/spline/evaluator.ts';

/** The largest jumps in value and in gradient across the inner edges that `counts(a, b)` accepts, given their ends. */
export function largestJumps(spline, counts = (_a, _b) => true) {
  const { xy, triangles, twins } = spline.mesh.triangulation;
  const evaluator = new Evaluator(spline.mesh.triangulation, spline.patches);
  const jetOn = (h, s) => {
    evaluator.load(Math.floor(h / 3));
    const [v, w] = [
      [s, 0],
      [1 - s, s],
      [0, 1 - s],
    ][h % 3];
    return evaluator.differentiate(v, w).slice();
  };
  const startOf = (h) => [xy[2 * triangles[h]], xy[2 * triangles[h] + 1]];
  const jumps = { value: 0, gradient: 0, edges: 0 };
  twins.forEach((twin, h) => {
    if (twin < h || !counts(startOf(h), startOf(twin))) return;
    jumps.edges++;
    for (const s of [0, 0.23, 0.5, 0.81, 1]) {
      const [here, there] = [jetOn(h, s), jetOn(twin, 1 - s)];
      jumps.value = Math.max(jumps.value, Math.abs(here[0] - there[0]));
      jumps.gradient = Math.max(jumps.gradient, Math.hypot(here[1] - there[1], here[2] - there[2]));
    }
  });
  return jumps;
}
