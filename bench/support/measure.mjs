import { height } from './inputs.mjs';

/** Calls `work` `runs` times, and returns the shortest time with the last result. */
export async function bestOf(runs, work) {
  let seconds = Infinity;
  let result;
  for (let run = 0; run < runs; run++) {
    const start = performance.now();
    result = await work(run);
    seconds = Math.min(seconds, (performance.now() - start) / 1000);
  }
  return { seconds, result };
}

export const medianOf = (numbers) => Float64Array.from(numbers).sort()[numbers.length >> 1];

/** How many of every 13th value are inside, and their median error. `placeOf(n)` is where value n lies. */
export function checkValues(values, placeOf) {
  const errors = [];
  for (let n = 0; n < values.length; n += 13) {
    if (!Number.isNaN(values[n])) errors.push(Math.abs(values[n] - height(...placeOf(n))));
  }
  return { inside: errors.length, medianError: medianOf(errors) };
}

/** The nodes of a square grid over the unit square. */
export const nodeOf = (side) => (n) => [(n % side) / (side - 1), Math.floor(n / side) / (side - 1)];

export function formatTime(seconds) {
  return seconds >= 1 ? `${seconds.toPrecision(3)} s` : `${(1000 * seconds).toPrecision(3)} ms`;
}

export const formatMemory = (bytes) => `${Math.round(bytes / 1e6)} MB`;

export function printHeader(cells) {
  printRow(cells);
  printRow(cells.map(() => '---'));
}

export function printRow(cells) {
  console.log(`| ${cells.join(' | ')} |`);
}
