// Runs the commands of the gallery in docs/figures.md, and puts their pictures in docs/images/figures or the folder given.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { decode, encode } from 'fast-png';

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const sample = (name) => readFileSync(inProject(`node_modules/vega-datasets/data/${name}`), 'utf8');
const table = (header, rows) => `${[header, ...rows].join('\n')}\n`;

/** The nodes of one of vega-datasets' grids, each as its column, its row from the top and its value. */
function nodesOf(name) {
  const { width, values } = JSON.parse(sample(name));
  return values.map((value, n) => [n % width, Math.floor(n / width), value]);
}

/** Two plumes over a coast with a bay, sampled along the R2 sequence. One reading has lost its decimal point. */
function airSamples() {
  const plume = (x, y, [atX, atY], width) => Math.exp(-((x - atX) ** 2 + (y - atY) ** 2) / width ** 2);
  return Array.from({ length: 420 }, (_, n) => [6 * ((n * 0.7548776662) % 1), 5 * ((n * 0.569840291) % 1)])
    .filter(([x, y]) => Math.hypot(x - 3.6, (y - 0.3) / 1.5) > 1.4)
    .map(([x, y], n) => {
      const level = 6 * Math.exp(0.08 * x + 2.9 * plume(x, y, [1.6, 3], 1.5) + 1.9 * plume(x, y, [4.8, 3.6], 1));
      return [412_000 + 1000 * x, 5_630_000 + 1000 * y, n === 40 ? 10 * level : level].map((each) => each.toFixed(1));
    });
}

/** With 64 levels to a channel and no alpha, a PNG looks the same and takes a fraction of the room. */
function compacted(png) {
  const { width, height, data } = decode(png);
  const rgb = data.filter((_, at) => at % 4 < 3).map((byte) => (byte & 0xfc) | (byte >> 6));
  return encode({ width, height, data: rgb, channels: 3 }, { zlib: { level: 9 } });
}

const DATA = {
  'volcano.csv': table(
    'x,y,height',
    nodesOf('volcano.json').map(([i, j, height]) => [10 * i, 600 - 10 * j, height]),
  ),
  'rain.csv': table(
    'longitude,latitude,Rain (mm)',
    nodesOf('annual-precip.json')
      .map(([i, j, rain]) => [i - 179.5, 86.5 - j, rain])
      .filter(([x, y]) => x > 50 && x < 140 && y > -10 && y < 50),
  ),
  'wind.csv': sample('windvectors.csv'),
  'air.csv': table('Easting (m),Northing (m),NO₂ (µg/m³)', airSamples()),
};

const [output = inProject('docs/images/figures')] = process.argv.slice(2);
const cwd = mkdtempSync(join(tmpdir(), 'trispline-gallery-'));
const env = { ...process.env, NODE: process.execPath, CLI: process.env.TRISPLINE_CLI ?? inProject('dist/cli/main.js') };
try {
  mkdirSync(output, { recursive: true });
  for (const [name, text] of Object.entries(DATA)) writeFileSync(join(cwd, name), text);
  for (const [, command] of readFileSync(inProject('docs/figures.md'), 'utf8').matchAll(/^```shell\n(.*?)^```/gms)) {
    const [, name] = command.match(/ -o (\S+)/);
    execFileSync('bash', ['-c', `trispline() { "$NODE" "$CLI" "$@"; }; ${command}`], { cwd, env });
    const bytes = readFileSync(join(cwd, name));
    writeFileSync(join(output, name), name.endsWith('.png') ? compacted(bytes) : bytes);
  }
} finally {
  rmSync(cwd, { recursive: true });
}
