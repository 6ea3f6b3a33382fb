// Reads a million-row CSV with trispline and with numpy.loadtxt, and checks that both get the same doubles.
// Run `npm run build:library` first.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { createReadStream, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readData } from '../dist/io/index.js';
import { findPython } from '../scripts/python.mjs';

const ROWS = 1_000_000;
const RUNS = 5;
const TARGET = 1.5;
const SPELLINGS = { 'three decimals': '%.3f', '17 digits': '%.17g', "19 digits (savetxt's default)": '%.18e' };

const NUMPY = `
import hashlib, json, sys, time
import numpy as np
path, spelling = sys.argv[1:]
rows = np.random.default_rng(1).random((${ROWS}, 3)) * [1e4, 1e4, 200] + [5e5, 6.5e6, -100]
np.savetxt(path, rows, fmt=spelling, delimiter=',', header='x,y,z', comments='')
times = []
for _ in range(${RUNS}):
    start, cpu = time.perf_counter(), time.process_time()
    rows = np.loadtxt(path, delimiter=',', skiprows=1)
    times.append((time.perf_counter() - start, time.process_time() - cpu))
digest = hashlib.sha256(rows[:, :2].tobytes() + rows[:, 2].tobytes()).hexdigest()
print(json.dumps({'wall': min(times)[0], 'cpu': min(times)[1], 'digest': digest, 'version': np.__version__}))`;

async function timeOurs(path) {
  const [start, before] = [performance.now(), process.cpuUsage()];
  const { xy, values } = await readData(createReadStream(path, { highWaterMark: 2 ** 20 }));
  const wall = (performance.now() - start) / 1e3;
  const { user, system } = process.cpuUsage(before);
  return { wall, cpu: (user + system) / 1e6, digest: createHash('sha256').update(xy).update(values).digest('hex') };
}

const folder = mkdtempSync(join(tmpdir(), 'trispline-'));
try {
  const path = join(folder, 'points.csv');
  console.log(
    `Seconds to read ${ROWS.toLocaleString('en-US')} rows, best of ${RUNS}. Target: at most ${TARGET} times NumPy's.`,
  );
  for (const [name, spelling] of Object.entries(SPELLINGS)) {
    const numpy = JSON.parse(execFileSync(findPython(), ['-c', NUMPY, path, spelling], { encoding: 'utf8' }));
    const runs = [];
    for (let run = 0; run < RUNS; run++) runs.push(await timeOurs(path));
    if (runs.some(({ digest }) => digest !== numpy.digest))
      throw new Error(`${name}: the numbers differ from NumPy's.`);
    const [ours] = runs.toSorted((a, b) => a.wall - b.wall);
    console.log(
      `${name.padEnd(30)} trispline ${ours.wall.toFixed(2)} (first run ${runs[0].wall.toFixed(2)}), ` +
        `NumPy ${numpy.version} ${numpy.wall.toFixed(2)}: ${(ours.wall / numpy.wall).toFixed(2)} times ` +
        `(${(ours.cpu / numpy.cpu).toFixed(2)} in CPU time)`,
    );
  }
} finally {
  rmSync(folder, { recursive: true });
}
