// npm run bench -- parts [POINTS [JOBS]] --runs 1: grids a generated survey in parts with `--margin`, JOBS at a time.
// The survey is 10 km wide whatever its count, so a small run has parts like those of a large one.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { ORIGIN, RELIEF, terrain, writeSurvey } from './support/las-tiles.mjs';
import { bestOf, formatMemory, formatTime, printHeader, printRow } from './support/measure.mjs';

const [count, jobs] = [Number(process.argv[2] ?? 100_000_000), Number(process.argv[3] ?? 1)];
const [WIDTH, PART_HEIGHT, CELL, MAX_EDGE, MARGIN] = [10_000, 334, 2, 6, 60];
const SETTINGS = ['--backend', 'cpu', '--threads', '1', '--json'];
const MEMORY_LIMIT = 2e9;
/** The cubic's error at this spacing, and the rounding of the heights, are both far below this share of the relief. */
const TOLERANCE = 1e-4;
const height = CELL * Math.ceil(count / WIDTH / CELL);
const parts = Math.ceil(height / PART_HEIGHT);
const cli = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));
const probe = new URL('support/peak-memory.mjs', import.meta.url).href;

async function runPart(folder, files, part) {
  const bounds = [...ORIGIN, ORIGIN[0] + WIDTH, ORIGIN[1] + height];
  const flags = `--bounds=${bounds} --cell ${CELL} --max-edge ${MAX_EDGE} --margin ${MARGIN} --tile ${part}/${parts}`;
  const args = ['grid', ...files, ...flags.split(' '), ...SETTINGS, '-o', `${part}.npy`];
  const child = spawn(process.execPath, ['--import', probe, cli, ...args], {
    cwd: folder,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  const [[status], json, log, peak] = await Promise.all([once(child, 'close'), ...child.stdio.slice(1).map(text)]);
  if (status !== 0) throw new Error(`Part ${part} ended with status ${status}.\n${log}`);
  return { ...JSON.parse(json), peak: Number(peak) };
}

/** The largest error of a part's nodes. Only those near the survey's edge may be gaps. */
function largestError(folder, { output, width, rows }) {
  const file = readFileSync(join(folder, output));
  const view = new DataView(file.buffer, file.byteOffset + file.length - 8 * width * (rows[1] - rows[0]));
  let largest = 0;
  for (let y = CELL * rows[0], at = 0; y < CELL * rows[1]; y += CELL) {
    for (let x = 0; x <= WIDTH; x += CELL, at += 8) {
      const value = view.getFloat64(at, true);
      const isAtEdge = Math.min(x, y, WIDTH - x, height - y) < MAX_EDGE;
      if (!(isAtEdge && Number.isNaN(value))) largest = Math.max(largest, Math.abs(value - terrain(x, y)));
    }
  }
  return largest;
}

const folder = mkdtempSync(join(tmpdir(), 'trispline-parts-'));
try {
  const { result: files, seconds: writing } = await bestOf(1, () => writeSurvey(folder, WIDTH, height));
  const points = (WIDTH * height).toLocaleString('en-US');
  console.log(`${points} points in ${files.length} LAS files, written in ${formatTime(writing)}\n`);
  printHeader(['Part', 'Points kept', 'Files read', 'Time', 'Peak memory', 'Unsure', 'Tied', 'Largest error']);
  const results = [];
  let next = 1;
  async function work() {
    for (let part = next++; part <= parts; part = next++) {
      const { result, seconds } = await bestOf(1, () => runPart(folder, files, part));
      const error = largestError(folder, result);
      results[part - 1] = { ...result, error };
      const { points, skippedFiles, peak, unsure, tied } = result;
      const read = [part, points.toLocaleString('en-US'), files.length - skippedFiles];
      printRow([...read, formatTime(seconds), formatMemory(peak), unsure.nodes, tied.nodes, error.toExponential(1)]);
    }
  }
  // Every running part must end before the folder goes.
  const { seconds, result: ends } = await bestOf(1, () => Promise.allSettled(Array.from({ length: jobs }, work)));
  for (const { reason } of ends) if (reason) throw reason;

  const [peak, error] = ['peak', 'error'].map((name) => Math.max(...results.map((result) => result[name])));
  const edges = [results[0].height, ...results.map(({ rows }) => rows[0])];
  if (edges.at(-1) !== 0 || results.some(({ rows }, k) => rows[1] !== edges[k]))
    throw new Error('The parts do not join.');
  if (!(error <= TOLERANCE * RELIEF)) throw new Error(`A node is ${error} from the terrain.`);
  if (!(peak <= MEMORY_LIMIT)) throw new Error(`A part took ${formatMemory(peak)}.`);
  const nodes = `${results[0].width} × ${results[0].height} nodes`;
  console.log(
    `\n${nodes} in ${Math.round(seconds)} s, ${jobs} at a time, with at most ${formatMemory(peak)} for a part`,
  );
} finally {
  rmSync(folder, { recursive: true, force: true });
}
