// npm run bench -- elements [POINTS]: what each method costs beside Clough-Tocher, by default on 200,000 triangles.
import { METHODS } from '../dist/elements/methods.js';
import { interpolate, interpolateFunction, triangulate } from '../dist/index.js';
import { patchLength } from '../dist/patches/patches.js';
import { heightsAt, makePoints } from './support/inputs.mjs';
import { bestOf, checkValues, formatTime, nodeOf, printHeader, printRow } from './support/measure.mjs';

const FORMULA = 'sin(6*x) * cos(4*y)';
const SIDE = 1024;
const RUNS = 5;

const xy = makePoints('random', Number(process.argv[2] ?? 100_000));
const values = heightsAt(xy);
const mesh = triangulate(xy);
const count = mesh.triangles.length / 3;

/** Patches are made on demand, so building all coefficients means asking for every triangle's. */
function buildAll({ patches }) {
  const out = new Float64Array(patchLength(patches));
  let sum = 0;
  for (let t = 0; t < count; t++) {
    patches.write(t, out);
    sum += out[out.length - 1];
  }
  if (!Number.isFinite(sum)) throw new Error('A coefficient is not finite.');
}

function gridOf(spline) {
  const { medianError } = checkValues(
    spline.grid({ width: SIDE, height: SIDE, bounds: [0, 0, 1, 1] }).values,
    nodeOf(SIDE),
  );
  if (!(medianError < 1e-2)) throw new Error(`${spline.method} is off by ${medianError}.`);
  return medianError;
}

async function measure(method) {
  const fromFunction = () => interpolateFunction(mesh, FORMULA, { method });
  const fromValues = method === 'lagrange' ? undefined : () => interpolate(xy, values, { method });
  const spline = (fromValues ?? fromFunction)();
  const whole = fromValues && (await bestOf(2, () => gridOf(fromValues())));
  return {
    seconds: [
      (await bestOf(RUNS, () => buildAll(spline))).seconds,
      (await bestOf(RUNS, () => buildAll(fromFunction()))).seconds,
      whole?.seconds,
    ],
    error: whole?.result ?? gridOf(spline),
  };
}

console.log(`${count.toLocaleString('en-US')} triangles. Ratios are to Clough-Tocher.\n`);
printHeader(['Method', 'Coefficients', 'Formula to coefficients', `Values to a ${SIDE}² grid`, 'Median error']);
const base = await measure('clough-tocher');
for (const method of METHODS) {
  const { seconds, error } = method === 'clough-tocher' ? base : await measure(method);
  const cells = seconds.map((time, k) => (time ? `${formatTime(time)} (${(time / base.seconds[k]).toFixed(1)})` : ''));
  printRow([method, ...cells, error.toExponential(1)]);
}
