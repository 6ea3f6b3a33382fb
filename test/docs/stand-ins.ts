import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { writeArrayBuffer } from 'geotiff';
import { seededRandom } from '../support/random.ts';

const SIDE = 12;
const range = (count) => Array.from({ length: count }, (_, index) => index);
const lines = (...rows) => `${rows.flat().join('\n')}\n`;
const height = (u, v) => 50 + 40 * Math.sin(3 * u) * Math.cos(2 * v);
const LATTICE = range(SIDE * SIDE).map((k) => [(k % SIDE) / (SIDE - 1), Math.floor(k / SIDE) / (SIDE - 1)]);
const TRIANGLES = range(SIDE * (SIDE - 1))
  .filter((k) => k % SIDE < SIDE - 1)
  .flatMap((k) => [
    [k, k + 1, k + SIDE + 1],
    [k, k + SIDE + 1, k + SIDE],
  ]);

/** A hill sampled over the given bounds. `at` turns fractions of the bounds into coordinates. */
function survey([xmin, ymin, xmax, ymax]) {
  const at = (u, v) => [xmin + u * (xmax - xmin), ymin + v * (ymax - ymin)];
  const random = seededRandom(1);
  const jitter = (t) => (t > 0 && t < 1 ? t + (random() - 0.5) / (4 * SIDE) : t);
  const points = LATTICE.map((node) => node.map(jitter)).map(([u, v]) => [...at(u, v), height(u, v)]);
  return { at, points };
}

function table(separator) {
  return ({ points, columns }) =>
    lines(
      [columns, ...points.map((point) => columns.map((_, k) => point[Math.min(k, 2)]))].map((row) =>
        row.join(separator),
      ),
    );
}

function geojson({ at, flag }) {
  const circle = (radius) =>
    range(25).map((k) => at(...[Math.cos, Math.sin].map((f) => 0.5 + radius * f(((k % 24) * Math.PI) / 12))));
  const geometry = flag.includes('breakline')
    ? { type: 'LineString', coordinates: [at(0.3, 0.28), at(0.7, 0.33)] }
    : { type: 'Polygon', coordinates: [circle(flag.includes('hole') ? 0.1 : 0.45)] };
  return JSON.stringify({ type: 'Feature', properties: {}, geometry });
}

const RASTER = LATTICE.map(([u, v]) => height(u, v));

/** What goes in a file, by its extension. */
const CONTENTS = {
  '.csv': table(','),
  '.tsv': table('\t'),
  '.txt': table(' '),
  '.xyz': ({ points }) => lines(points.map((point) => point.join(' '))),
  '.geojson': geojson,
  '.obj': ({ points }) =>
    lines(
      points.map((point) => `v ${point.join(' ')}`),
      TRIANGLES.map((corners) => `f ${corners.map((corner) => corner + 1).join(' ')}`),
    ),
  '.ply': ({ points }) =>
    lines(
      ['ply', 'format ascii 1.0', `element vertex ${points.length}`],
      ['x', 'y', 'z'].map((name) => `property double ${name}`),
      [`element face ${TRIANGLES.length}`, 'property list uchar int vertex_indices', 'end_header'],
      points.map((point) => point.join(' ')),
      TRIANGLES.map((corners) => `3 ${corners.join(' ')}`),
    ),
  '.asc': () =>
    lines(
      [`ncols ${SIDE}`, `nrows ${SIDE}`, 'xllcorner 0', 'yllcorner 0', 'cellsize 10'],
      range(SIDE).map((row) => RASTER.slice(row * SIDE, (row + 1) * SIDE).join(' ')),
    ),
  '.tif': () => {
    const place = { ModelPixelScale: [10, 10, 0], ModelTiepoint: [0, 0, 0, 0, 120, 0], ProjectedCSTypeGeoKey: 32633 };
    return new Uint8Array(writeArrayBuffer(Float32Array.from(RASTER), { width: SIDE, height: SIDE, ...place }));
  },
};

/** Data that suits a command's options: under its bounds, a few dozen of its cells wide, with the columns it names. */
function dataFor(words) {
  const option = (flag) => (words.includes(flag) ? words[words.indexOf(flag) + 1].split(',') : undefined);
  const side = 50 * (Number(option('--cell')?.[0]) || 2);
  const columns = option('--columns')?.map((name, index) => (/^\d+$/.test(name) ? 'xyz'[index] : name));
  const values = option('--z')?.length > 1 ? option('--z') : ['z'];
  return {
    ...survey(option('--bounds')?.map(Number) ?? [0, 0, side, side]),
    columns: columns ?? ['x', 'y', ...values],
  };
}

/** Writes a small file for each one that a command reads. */
export function writeStandIns(folder, command) {
  const words = command.replaceAll(/['"]/g, '').split(/[\s=]+/);
  const data = dataFor(words);
  words.forEach((word, index) => {
    const contents = CONTENTS[extname(word)];
    const flag = words[index - 1];
    const path = join(folder, word);
    if (!contents || !path.startsWith(folder)) return;
    mkdirSync(dirname(path), { recursive: true });
    if (!['-o', '--output', '>'].includes(flag)) writeFileSync(path, contents({ ...data, flag }));
  });
}
