// npm run bench -- las [POINTS]: the peak memory of reading a LAS stream, as fewer of its points are kept.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { readData } from '../dist/io/index.js';
import { formatMemory, printHeader, printRow } from './support/measure.mjs';

const [count, every] = [Number(process.argv[2] ?? 10_000_000), Number(process.argv[3])];
const [HEADER_LENGTH, POINT_LENGTH, BATCH_SIZE] = [227, 28, 30_000];

/** LAS 1.2 in point format 1. Point p has the height p, and every so many is ground. */
async function* cloud() {
  const header = Buffer.alloc(HEADER_LENGTH);
  header.write('LASF');
  header.set([1, 2], 24);
  header.writeUInt16LE(HEADER_LENGTH, 94);
  header.writeUInt32LE(HEADER_LENGTH, 96);
  header.set([1, POINT_LENGTH], 104);
  header.writeUInt32LE(count, 107);
  for (const at of [131, 139, 147]) header.writeDoubleLE(1, at);
  yield header;
  for (let first = 0; first < count; first += BATCH_SIZE) {
    const points = Buffer.alloc(POINT_LENGTH * Math.min(BATCH_SIZE, count - first));
    for (let p = first, at = 0; at < points.length; p++, at += POINT_LENGTH) {
      points.writeInt32LE(p, at + 8);
      points[at + 15] = p % every === 0 ? 2 : 5;
    }
    yield points;
  }
}

if (every) {
  const before = process.memoryUsage.rss();
  const { values } = await readData(cloud());
  const isRight = values.length === Math.ceil(count / every) && values.every((z, k) => z === k * every);
  if (!isRight) throw new Error('The points that were read are not the ground.');
  console.log(1024 * process.resourceUsage().maxRSS - before);
} else {
  const size = `${count.toLocaleString('en-US')} points, ${formatMemory(count * POINT_LENGTH)}`;
  printHeader([size, 'Their x, y and z', 'Peak memory added']);
  for (const each of [100, 10, 1]) {
    const bytes = Number(execFileSync(process.execPath, [fileURLToPath(import.meta.url), count, each]));
    printRow([`${100 / each}% kept`, formatMemory((24 * count) / each), formatMemory(bytes)]);
  }
}
