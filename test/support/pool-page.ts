// Runs in a browser: compares a pool's results with the plain calls'.
import { interpolate, triangulate } from '../../src/index.ts';
import { readData } from '../../src/io/index.ts';
import { createPool } from '../../src/parallel/index.ts';
import { franke, pairs, randomPoints, valuesAt } from './points.ts';

const countDifferent = (a, b) => Math.abs(a.length - b.length) + a.filter((value, n) => !Object.is(value, b[n])).length;

export default async function comparePool() {
  const xy = randomPoints(30_000);
  const values = valuesAt(xy, franke);
  const text = `x,y,z\n${pairs(xy)
    .map((point, p) => `${point},${values[p]}\n`)
    .join('')}`;
  const shape = { width: 400, height: 300, gradients: true };
  const pool = await createPool({ threads: 2 });
  const data = await pool.readData(new Blob([text]));
  const pooled = await pool.interpolate(data.xy, data.values);
  const masked = await pool.interpolate(await pool.triangulate(xy, { maxEdge: 0.01 }), values);
  const [grid, again, samples] = await Promise.all([
    pool.grid(pooled, shape),
    pool.grid(masked, shape),
    pool.sample(pooled, xy),
  ]);
  const refusal = await pool.interpolate([0, 0, 1, 1, 2, 2], [1, 2, 3]).catch(({ name, code }) => `${name} ${code}`);
  pool.destroy();

  const plain = interpolate(xy, values);
  const differences = [
    countDifferent(data.xy, (await readData(text)).xy),
    countDifferent(grid.values, plain.grid(shape).values),
    countDifferent(grid.gradients, plain.grid(shape).gradients),
    countDifferent(again.values, interpolate(triangulate(xy, { maxEdge: 0.01 }), values).grid(shape).values),
    countDifferent(samples, plain.sample(xy)),
  ];
  return { threads: pool.threads, differences, refusal };
}
