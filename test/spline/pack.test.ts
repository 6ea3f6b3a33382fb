import { expect, test } from 'vitest';
import { METHODS } from '../../src/elements/methods.ts';
import { interpolate, interpolateFunction, packSpline, rectangleMesh, unpackSpline } from '../../src/index.ts';
import { readSpline, writeSpline } from '../../src/io/index.ts';
import { fitShaped } from '../support/shaped.ts';
import { thrownBy } from '../support/thrown-by.ts';

const mesh = rectangleMesh(5, 4, [0, 0, 1, 3]);
const values = Array.from({ length: 30 }, (_, p) => Math.sin(3 * mesh.xy[2 * p] + mesh.xy[2 * p + 1]));
const shape = { width: 23, height: 19, bounds: [-0.1, -0.1, 1.1, 3.1], gradients: true };
const posted = (spline, withMesh) => structuredClone(packSpline(spline, withMesh));

test.each(METHODS)('a posted %s spline is the same surface', (method) => {
  const spline = interpolateFunction(mesh, 'franke', { method });
  expect(unpackSpline(posted(spline)).grid(shape)).toEqual(spline.grid(shape));
});

test.each([
  { rescale: true, method: 'powell-sabin' },
  { breaklines: [0.1, 0.2, 0.9, 2.5], holes: [0.6, 0.3, 0.9, 0.3, 0.9, 1] },
  { range: [-1, 1], outside: 'nearest' },
])('a posted spline keeps %o', (options) => {
  const spline = fitShaped(mesh.xy, values, options);
  const copy = unpackSpline(posted(spline));
  expect(copy.grid(shape)).toEqual(spline.grid(shape));
  expect(copy.mesh.triangles).toEqual(spline.mesh.triangles);
  const halves = values.map((value) => value / 2);
  expect(copy.withValues(halves).grid(shape)).toEqual(spline.withValues(halves).grid(shape));
});

test.each(['powell-sabin', 'goodman-said'])('so is a %s spline from a file, which has no field', async (method) => {
  const spline = interpolate(mesh, values, { method, outside: 'nearest' });
  const copy = unpackSpline(posted(await readSpline(writeSpline(spline))));
  expect(copy.grid(shape)).toEqual(spline.grid(shape));
});

test('a mesh that the receiver has is neither sent nor made again', () => {
  const spline = interpolate(mesh, values);
  const packed = posted(spline, false);
  expect([packed.mesh, packed.surface.field.mesh]).toEqual([undefined, undefined]);
  expect(unpackSpline(packed, mesh).mesh).toBe(mesh);
  expect(unpackSpline(packed, mesh).grid(shape)).toEqual(spline.grid(shape));
  expect(thrownBy(() => unpackSpline(packed)).code).toBe('invalid-argument');
});

test.each(['drop', 'mask'])('a posted spline keeps its rules and notices, with missing: %s', (missing) => {
  const options = { missing, derivatives: 'minimum-energy', duplicates: 'last', holes: [0.6, 0.3, 0.9, 0.3, 0.9, 1] };
  const xy = [...mesh.xy, 0, 0];
  const spline = fitShaped(xy, [...values.with(8, Number.NaN), 7], options);
  const copy = unpackSpline(posted(spline));
  expect([copy.notices, copy.mesh.notices]).toEqual([spline.notices, spline.mesh.notices]);
  for (const others of [
    [...values, 3],
    [...values.with(20, Number.NaN), 3],
  ]) {
    expect(copy.withValues(others).grid(shape)).toEqual(fitShaped(xy, others, options).grid(shape));
  }
  expect(copy.withValues([...values.with(8, Number.NaN), 1]).mesh).toBe(copy.mesh);
});

test('both functions can be handed to map', () => {
  const spline = interpolate(mesh, values);
  const copies = structuredClone([spline, spline].map(packSpline)).map(unpackSpline);
  for (const copy of copies) expect(copy.grid(shape)).toEqual(spline.grid(shape));
});

test('anything but a packed spline is refused, with the reason', () => {
  const spline = interpolate(mesh, values);
  const transferred = posted(spline);
  structuredClone(transferred, { transfer: [transferred.surface.field.values.buffer] });
  for (const [given, code, words] of [
    ...[undefined, null, 3, {}, spline, writeSpline(spline)].map((other) => [
      other,
      'invalid-argument',
      'result of packSpline',
    ]),
    [JSON.parse(JSON.stringify(posted(spline))), 'invalid-argument', 'lost its arrays'],
    [transferred, 'invalid-argument', 'lost its arrays'],
    [{ ...posted(spline), layout: 0 }, 'unsupported', 'Another release'],
  ]) {
    expect(thrownBy(() => unpackSpline(given))).toMatchObject({ code, message: expect.stringContaining(words) });
  }
  expect(thrownBy(() => packSpline(mesh)).code).toBe('invalid-argument');
});
