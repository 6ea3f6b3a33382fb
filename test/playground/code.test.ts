// The copied code, up to where it draws, against the surface that the page makes. test/peers runs it whole.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import * as core from '../../src/index.ts';
import * as io from '../../src/io/index.ts';
import { literal } from '../../src/playground/code/source.ts';
import { surfaceCode } from '../../src/playground/code/surface.ts';
import { DEFAULTS } from '../../src/playground/settings.ts';
import { splinesOf } from '../../src/playground/worker/fit.ts';

const AsyncFunction = (async () => {}).constructor;
const ENTRIES = { trispline: core, 'trispline/io': io };
const { x, y, z, delimiter, decimal, nodata, classes } = DEFAULTS;

let uploads = 0;
const files = new Map();
const fileOf = (name, content) => files.set(name, new File([content], name)).get(name);
const upload = (name, content, more = {}) => ({ id: ++uploads, name, file: fileOf(name, content), ...more });
const opened = (file, reading = {}) => ({
  origin: { data: 'file', file, reading: { x, y, z, delimiter, decimal, nodata, classes, ...reading } },
});
const SITES = Array.from({ length: 49 }, (_, p) => [p % 7, Math.floor(p / 7)]);
const height = (u, v) => Math.sin(u) * v + ((u * v) % 3);
const table = (header, row, sites = SITES) => [header, ...sites.map((site) => row(...site).join())].join('\n');
const xyz = (sites?) => table('x,y,z', (u, v) => [u, v, height(u, v)], sites);
const shape = (name, type, coordinates) => upload(name, JSON.stringify({ type, coordinates }));
const formula = (text, points = 30) => ({ origin: { data: 'formula', points }, formula: text });
const EDITS = [{ point: 24, value: 9, position: [3.2, 2.9] }];
const NODES = '4 2 1 0\n1 0 0 0\n2 4 0 4\n3 0 4 8\n4 4 4 1\n';
const TILE = 'ncols 2\nnrows 2\nxllcorner 0\nyllcorner 0\ncellsize 1\n1 2\n3 5\n';
const ADCIRC = 'mesh\n2 4\n1 0 0 1\n2 4 0 1\n3 4 4 1\n4 0 4 1\n1 3 1 2 3\n2 3 1 3 4\n';
const RESULTS = 'run\n2 4 10 1 1\n10 1\n1 1\n2 2\n3 3\n4 5\n20 2\n1 7\n2 2\n3 0\n4 1\n';
const OVERHANG = 'v 0 0 0\nv 4 0 1\nv 4 4 5\nv 0 4 2\nv 0.2 0.1 1\nf 1 2 3\nf 1 3 4\nf 1 2 5\n';

async function run({ text, attachments }) {
  for (const { name, content } of attachments) fileOf(name, content);
  const body = text
    .replace(/^import \{ createView.*$/m, '')
    .replace(/^import (.*) from (.*);$/gm, 'const $1 = entries[$2];')
    .replace(/^const canvas[\s\S]*?\n\n|^const canvas[\s\S]*/m, '')
    .replace(/^export /gm, '');
  const fetch = async (address) => new Response(files.get(decodeURIComponent(address)));
  const result = "return typeof compare === 'undefined' ? [spline] : [spline, compare];";
  return new AsyncFunction('entries', 'fetch', `${body}\n${result}`)(ENTRIES, fetch);
}

test.each(
  Object.entries({
    'the first screen': { origin: { data: 'volcano', points: 100 }, compare: 'linear' },
    'a formula, edited': { ...formula('x < y ? x*x : y'), method: 'powell-sabin', edits: [{ point: 25, value: 3 }] },
    'a sampled function': { ...formula('franke'), method: 'argyris', derivatives: 'exact', compare: 'lagrange' },
    'too many points to list': { ...formula('peaks', 10_000), method: 'linear' },
    'a table with a gap, a range and edits': {
      ...opened(upload("it's </script>#1.csv", `${xyz()}\n2.5,2.5,-99`), { nodata: -99 }),
      ...{ min: -6, rescale: true, derivatives: 'minimum-energy', edits: EDITS },
    },
    'smoothed data': {
      ...opened(upload('rough.csv', xyz())),
      smooth: true,
      noise: 13,
      robust: true,
      compare: 'linear',
    },
    'given gradients': opened(
      upload(
        'slopes.csv',
        table('x,y,z,dx,dy', (u, v) => [u, v, u * v, 1, -2]),
      ),
    ),
    'chosen columns': opened(
      upload(
        'abc.csv',
        table('a,b,c,d', (u, v) => [1, v, height(u, v), u]),
      ),
      { x: 4, y: 2, z: 3 },
    ),
    'holes, and breaklines with heights': {
      ...opened(upload('field.csv', xyz())),
      maxEdge: 5,
      edits: EDITS,
      lines: {
        holes: shape('pond.json', 'Polygon', JSON.parse('[[[1,1],[2.5,1],[2,2.5],[1,1]]]')),
        breaklines: shape('ridge.json', 'LineString', JSON.parse('[[4.5,0.5,3],[4.4,5.5,-2]]')),
      },
    },
    'several files': opened(
      upload('south.csv', xyz(SITES.slice(0, 21)), { others: [upload('north.csv', xyz(SITES.slice(21)))] }),
    ),
    'its own triangles': opened(upload('a.node', NODES, { triangles: fileOf('a.ele', '1 3 0\n1 1 2 4\n') })),
    'a sidecar': opened(upload('t.asc', TILE, { companions: [fileOf('t.prj', 'PROJCS["WGS_1984_UTM_Zone_32N"]')] })),
    'a time step': { ...opened(upload('fort.14', ADCIRC, { results: fileOf('fort.63', RESULTS) })), step: 1 },
    'a mesh that was repaired': opened(upload('scan.obj', OVERHANG)),
    'a saved spline': opened(
      upload('s.tspl', io.writeSpline(core.interpolateFunction(core.rectangleMesh(2), 'peaks')), { isSpline: true }),
    ),
  }),
)('the code for %s makes the same surface', async (_, changes) => {
  const spec = { ...DEFAULTS, formula: undefined, lines: {}, edits: [], outside: undefined, ...changes };
  const { splines } = await splinesOf(spec, () => {});
  const made = await run(await surfaceCode({ spec, look: {} }, () => {}));
  expect(made).toHaveLength(splines.length);
  for (const [k, spline] of splines.entries()) {
    const nodes = { width: 23, height: 23, bounds: spline.mesh.bounds };
    const [expected, found] = [spline, made[k]].map((each) => [...each.grid(nodes).values]);
    expect(expected.filter(Number.isFinite).length).toBeGreaterThan(200);
    expect(found).toEqual(expected.map((value) => (Number.isNaN(value) ? value : expect.closeTo(value, 10))));
  }
});

test('any text becomes a string that equals it, on one line and with no markup', () => {
  const hazards = fc.constantFrom("'", '\\', '\n', '\r', '\u2028', '\ud800', '</script>', '<!--', '*/', '`', '$&');
  const text = fc.array(fc.oneof(hazards, fc.string({ unit: 'binary' }))).map((parts) => parts.join(''));
  fc.assert(
    fc.property(text, (label) => {
      expect(literal(label)).not.toMatch(/[<\n\r\u2028\u2029]/);
      expect(new Function(`return ${literal({ label, list: [label] })}`)()).toEqual({ label, list: [label] });
    }),
  );
});
