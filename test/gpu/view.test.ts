import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createGpu } from '../../src/gpu/index.ts';
import { createMesh, interpolate, interpolateFunction, rectangleMesh, triangulate } from '../../src/index.ts';
import { drawOnCpu } from '../../src/view/cpu/picture.ts';
import { createView } from '../../src/view/index.ts';
import { trackBuffers, useGpu, withLimits } from '../support/gpu.ts';
import { HARD_SURFACES } from '../support/hard-geometry.ts';
import { awkwardMesh } from '../support/meshes.ts';
import { comparePixels, entriesOf, onMap, PLAIN, placeOnScale } from '../support/pictures.ts';
import {
  clusteredPoints,
  franke,
  gridPoints,
  largestDifference,
  moved,
  randomPoints,
  randomValues,
  valuesAt,
} from '../support/points.ts';

const gpu = useGpu();
const SIZE = { width: 96, height: 64 };
const sites = Float64Array.of(0, 0, 1, 0, 1, 1, 0, 1, ...randomPoints(200));
const hills = interpolate(sites, valuesAt(sites, franke));
const plane = interpolateFunction(rectangleMesh(2), 'x');
const awkward = awkwardMesh();

async function viewOf(spline, settings = {}, size = SIZE) {
  const view = await createView(size, { gpu: gpu(), spline, ...PLAIN, ...settings });
  onTestFinished(() => view.destroy());
  return view;
}

/** A pixel is the colour of its centre, give or take a tenth of an entry for f32. */
async function expectMap(view, f = (x, y) => view.settings.spline.value(x, y), least = 500) {
  const { inside, worst, spilt } = await comparePixels(view, onMap(view, f));
  expect(inside).toBeGreaterThanOrEqual(least);
  expect(worst).toBeLessThan(0.6);
  expect(spilt).toBe(0);
}

/** The faces are a few pixels wide, so a pixel may see a point a little beside the true one. Edges are left out. */
async function expectRelief(view, least = 500) {
  const { width, height, ...picture } = await view.read();
  const entries = entriesOf(picture);
  const { range } = view.legend;
  const probes = Array.from(entries, (_, n) => view.probe((n % width) + 0.5, Math.floor(n / width) + 0.5));
  const places = probes.map((probe) => (probe ? placeOnScale(probe.error ?? probe.value, range) : Number.NaN));
  const counts = { inside: 0, wrong: 0, holes: 0, spilt: 0 };
  for (let n = width + 1; n < width * (height - 1) - 1; n++) {
    const near = [-width, 0, width].flatMap((row) => places.slice(n + row - 1, n + row + 2));
    const opacity = picture.data[4 * n + 3];
    if (near.every(Number.isNaN)) counts.spilt += +(opacity > 200);
    if (near.some(Number.isNaN)) continue;
    counts.inside++;
    counts.holes += +(opacity < 200);
    counts.wrong += +(entries[n] < Math.min(...near) - 1 || entries[n] > Math.max(...near) + 1);
  }
  expect(counts).toMatchObject({ wrong: 0, holes: 0, spilt: 0 });
  expect(counts.inside).toBeGreaterThanOrEqual(least);
  expect(entries.filter(Number.isFinite).length).toBeGreaterThan(0.9 * counts.inside);
}

describe('the map has the colours of the CPU’s values', () => {
  test.each(HARD_SURFACES)('on %s', async (name, surface) => {
    await expectMap(await viewOf(surface()), undefined, /thin|1e-9 wide/.test(name) ? 0 : 500);
  });

  test.each(['linear', 'powell-sabin', 'argyris', 'goodman-said'])('for %s', async (method) => {
    await expectMap(await viewOf(interpolateFunction(hills.mesh, 'franke', { method })));
  });

  test('from any camera, on a domain with bays, holes and islands', async () => {
    const view = await viewOf(
      interpolate(createMesh(awkward.xy, awkward.triangles), randomValues(45)),
      {},
      { width: 32, height: 32 },
    );
    const number = (min, max) => fc.integer({ min: 997 * min, max: 997 * max }).map((n) => n / 997);
    const property = fc.asyncProperty(number(0, 8), number(0, 4), number(-3, 1), async (x, y, power) => {
      view.set({ camera: { x, y, span: 10 ** power } });
      await expectMap(view, undefined, 0);
    });
    await fc.assert(property, { numRuns: 40 });
  });

  test('between the teeth of a comb, which are finer than its cells', async () => {
    const teeth = Array.from({ length: 40 }, (_, n) => [n, 1, n + 0.2, 1, n + 0.3, 30, n + 0.9, 30].map((v) => v / 40));
    const boundary = [0, 0, ...teeth.flat(), 1, 0];
    const view = await viewOf(interpolateFunction(triangulate(boundary, { boundary }), 'x*y'));
    await expectMap(view);
    view.set({ camera: { x: 0.5, y: 0.03, span: 0.05 } });
    await expectMap(view);
  });

  test('inside a cluster a ten-thousandth of the mesh across', async () => {
    const xy = clusteredPoints(1200);
    const spline = interpolateFunction(triangulate(xy), 'sin(20000*x)', { method: 'linear' });
    await expectMap(await viewOf(spline, { camera: { x: xy[6], y: xy[7], span: 2e-4 } }));
  });

  test('when axes in different units are rescaled', async () => {
    const xy = valuesAt(sites, (x, y) => [1000 * x, y]);
    await expectMap(
      await viewOf(interpolate(triangulate(xy, { rescale: true }), valuesAt(sites, franke))),
      undefined,
      3000,
    );
  });

  test('for slope, curvature and error', async () => {
    const spline = interpolateFunction(rectangleMesh(3), 'x^3 + 2*x*y^2');
    const view = await viewOf(spline, { shading: 'slope', camera: { x: 0.51, y: 0.5, span: 0.6 } });
    await expectMap(view, (x, y) => Math.hypot(3 * x * x + 2 * y * y, 4 * x * y));
    view.set({ shading: 'curvature' });
    await expectMap(view, (x) => 10 * x);
    view.set({ shading: 'error', reference: 'franke' });
    await expectMap(view, (x, y) => spline.value(x, y) - franke(x, y));
    const { x, y, value, error } = view.probe(30, 20);
    expect(error).toBeCloseTo(value - franke(x, y), 5);
  });

  test('on each side of a swipe', async () => {
    const view = await viewOf(hills, { compare: plane, swipe: 0.375 });
    const [split] = view.toData(36, 0);
    await expectMap(view, (x, y) => (x < split ? hills : plane).value(x, y));
    expect(view.probe(50, 30).gradient).toEqual([expect.closeTo(1), expect.closeTo(0)]);
  });
});

describe('the 3D view shows what a ray meets on the CPU', () => {
  const smooth = interpolateFunction(rectangleMesh(4), 'sin(3*x)*cos(2*y)');
  const size = { width: 72, height: 56 };

  test('on a hill, from two sides', async () => {
    const view = await viewOf(smooth, { mode: '3d' }, size);
    await expectRelief(view);
    view.set({ camera: { bearing: 140, pitch: 20 } });
    await expectRelief(view);
    const { x, y } = view.probe(40, 30);
    expect(view.toScreen(x, y)).toEqual([expect.closeTo(40, 6), expect.closeTo(30, 6)]);
    expect(view.toData(40, 30, smooth.value(x, y))).toEqual([expect.closeTo(x, 9), expect.closeTo(y, 9)]);
  });

  test('on a domain with bays, holes and islands', async () => {
    const spline = interpolateFunction(createMesh(awkward.xy, awkward.triangles), 'sin(x/2) + y/4');
    await expectRelief(await viewOf(spline, { mode: '3d', camera: { bearing: 10, pitch: 25 } }, size), 200);
  });

  test('with no crack where tiles of different sizes meet', async () => {
    const camera = { x: 0.4, y: 0.6, span: 0.05, pitch: 50, bearing: 25 };
    const spline = interpolateFunction(rectangleMesh(100), 'sin(200*x) * cos(170*y) / 150');
    const { data } = await (
      await viewOf(spline, { mode: '3d', exaggeration: 1, camera }, { width: 400, height: 300 })
    ).read();
    expect(data.filter((opacity, n) => n % 4 === 3 && opacity < 255)).toHaveLength(0);
  });
});

describe('zoomed in 10,000 times at survey offsets, with the colours narrowed to the window', () => {
  const spline = interpolate(
    moved(sites, 500_000, 6_500_000, 1000),
    valuesAt(sites, (x, y) => 2000 + 100 * franke(x, y)),
  );
  const camera = { x: 500_371.3, y: 6_500_402.9, span: 0.1, pitch: 30 };

  test('the map has no band or crack, also at a site', async () => {
    const view = await viewOf(spline, { camera, colourRange: 'window' }, { width: 320, height: 200 });
    for (const [x, y] of [[camera.x, camera.y], spline.mesh.xy.slice(20, 22)]) {
      view.set({ camera: { x, y } });
      await expectMap(view, undefined, 320 * 200);
      expect(new Set(entriesOf(await view.read())).size).toBeGreaterThan(245);
    }
  });

  test.each(['2d', '3d'])('the %s view is smooth even far inside one of a few triangles', async (mode) => {
    const few = interpolate(moved([0, 0, 1, 0, 1, 1, 0, 1, 0.3, 0.6], 500_000, 6_500_000, 1000), [10, 40, 20, 90, 55]);
    const settings = { mode, colourRange: 'window', camera: { ...camera, span: 0.005 } };
    const view = await viewOf(few, settings, { width: 40, height: 30 });
    expect((await comparePixels(view, (left, top) => view.probe(left, top).value)).worst).toBeLessThan(0.6);
  });

  test.each(['2d', '3d'])('the %s view follows moves of a fifth of a pixel', async (mode) => {
    const size = { width: 40, height: 30 };
    const view = await viewOf(spline, { mode, camera, colourRange: 'window' }, size);
    view.set({ colourRange: view.legend.range });
    for (let step = 0; step < 4; step++) {
      view.set({ camera: { x: camera.x + (step * camera.span) / size.height / 5 } });
      const { inside, worst } = await comparePixels(view, (left, top) => view.probe(left, top).value);
      expect(inside).toBe(1200);
      expect(worst).toBeLessThan(0.6);
    }
  });
});

test('a spline in several buffers is drawn without a seam', async () => {
  const small = withLimits(gpu().device, { maxStorageBufferBindingSize: 30_000 });
  const view = await viewOf(hills, { gpu: await createGpu({ device: small }) });
  await expectMap(view);
  for (const settings of [{ mode: '3d' }, { mode: '2d', overlays: ['sites'], compare: plane }]) {
    view.set(settings);
    expect(await view.read()).toEqual(await (await viewOf(hills, settings)).read());
  }
});

describe('lines and light', () => {
  const WHOLE = { x: 0.5, y: 0.5, span: 1 };
  const size = { width: 100, height: 100 };
  const flat = { colours: 'grey', colourRange: [-1000, -999], camera: WHOLE };
  /** How dark each pixel of a row is, on a surface that is otherwise white. */
  async function inkAlong(view, row) {
    const { data, width } = await view.read();
    return Array.from({ length: width }, (_, left) => 1 - data[4 * (row * width + left)] / 255);
  }
  const centreOf = (ink, from, to) => {
    const part = ink.slice(from, to);
    return part.reduce((sum, dark, n) => sum + dark * (from + n + 0.5), 0) / part.reduce((sum, dark) => sum + dark);
  };

  test('contours are smooth, at their levels, and every fifth is heavier', async () => {
    const ink = await inkAlong(await viewOf(plane, { ...flat, contours: 0.123 }, size), 40);
    expect([centreOf(ink, 8, 17), centreOf(ink, 20, 30), centreOf(ink, 57, 66)]).toEqual(
      [12.3, 24.6, 61.5].map((at) => expect.closeTo(at, 0.7)),
    );
    expect(ink[61]).toBeGreaterThan(1.5 * ink[24]);
    expect(Math.max(...ink.slice(14, 23))).toBe(0);
  });

  test('overlays are where the mesh is', async () => {
    const view = await viewOf(plane, { ...flat, overlays: ['triangles'] }, size);
    const ink = await inkAlong(view, 79);
    expect([centreOf(ink, 10, 30), centreOf(ink, 40, 60)]).toEqual([20.5, 50].map((at) => expect.closeTo(at, 1)));
    expect(ink[40]).toBe(0);
    view.set({ overlays: ['micro-triangles'] });
    expect(centreOf(await inkAlong(view, 89), 35, 45)).toBeCloseTo(39.5, 0);
    view.set({ overlays: ['sites'] });
    expect(centreOf(await inkAlong(view, 50), 10, 90)).toBeCloseTo(50, 1);
    view.set({ overlays: ['control-net'], spline: interpolateFunction(rectangleMesh(1), 'x') });
    const { data } = await view.read();
    const [red, green] = data.slice(4 * (99 * 100 + 33));
    expect(red - green).toBeGreaterThan(100);
  });

  test('slopes toward the north-west are lit, and stripes break only on a C0 surface', async () => {
    const ridge = (method) => interpolateFunction(rectangleMesh(2), '-(x - 0.5)^2', { method });
    const view = await viewOf(ridge('clough-tocher'), { shading: 'hillshade', exaggeration: 1, camera: WHOLE }, size);
    const ink = await inkAlong(view, 50);
    expect(ink[10]).toBeLessThan(ink[50]);
    expect(ink[90]).toBeGreaterThan(ink[50]);

    async function changesAcrossEdge(method) {
      view.set({ spline: ridge(method), shading: 'stripes', exaggeration: 0.25 });
      const { data } = await view.read();
      return Array.from({ length: 100 }, (_, row) =>
        Math.abs(data[4 * (100 * row + 49)] - data[4 * (100 * row + 50)]),
      ).filter((change) => change > 170).length;
    }
    expect(await changesAcrossEdge('linear')).toBeGreaterThan(25);
    // A stripe's own border crosses the edge in a few rows.
    expect(await changesAcrossEdge('clough-tocher')).toBeLessThan(5);
  });

  test('the CPU draws the same map, with its light, contours and legend', async () => {
    const settings = { spline: hills, contours: true, background: '#ffffff', camera: { ...WHOLE, span: 0.5 } };
    const size = { width: 240, height: 160 };
    const { data } = await (
      await viewOf(hills, { ...settings, lighting: 'auto', legend: true, colours: 'auto' }, size)
    ).read();
    expect(largestDifference(drawOnCpu(size, settings).picture.data, data)).toBeLessThanOrEqual(6);
    expect(Math.min(...data.slice(4 * (14 * 240 + 225), 4 * (14 * 240 + 226))), 'the panel').toBeGreaterThan(210);
  });

  test('a level surface takes the middle of the scale', async () => {
    const view = await viewOf(interpolate(sites, new Float64Array(sites.length / 2).fill(1234.567)), {
      contours: true,
    });
    expect(entriesOf(await view.read())[32 * 96 + 48]).toBe(128);
  });
});

describe('resources', () => {
  async function tracked() {
    const own = await createGpu();
    onTestFinished(() => own.destroy());
    return { own, buffers: trackBuffers(own.device), textures: trackBuffers(own.device, 'createTexture') };
  }

  test('a hundred loads and unloads leave nothing behind, and new values reuse all there is', async () => {
    const { own, buffers, textures } = await tracked();
    const view = await createView({ width: 16, height: 16 }, { gpu: own, overlays: ['sites'] });
    const grid = gridPoints(3, 3);
    for (let load = 0; load < 100; load++) {
      view.set({
        spline: interpolate(grid, randomValues(9, load)),
        compare: load % 3 ? null : plane,
        mode: load % 20 ? '2d' : '3d',
      });
      await view.draw();
      expect(buffers.size).toBeGreaterThan(2);
      if (load % 2) view.set({ spline: null });
      if (load % 2) expect([buffers.size, textures.size]).toEqual([0, 1]);
    }

    view.set({ spline: hills, compare: null, overlays: [], ...PLAIN });
    await view.draw();
    const held = [...buffers, ...textures];
    view.set({ spline: hills.withValues(valuesAt(sites, (x, y) => x * y)) });
    await expectMap(view, undefined, 100);
    expect([...buffers, ...textures].map((resource) => held.indexOf(resource))).toEqual([...held.keys()]);
    view.destroy();
    expect([buffers.size, textures.size]).toEqual([0, 0]);
    await expect(view.draw()).rejects.toMatchObject({ code: 'destroyed' });
  });

  test('a lost device is replaced if it is the view’s own, and reported if it is shared', async () => {
    const owner = await viewOf(plane, { gpu: undefined });
    const guest = await viewOf(plane, { gpu: owner.gpu });
    const reported = new Promise((resolve) => guest.on('error', resolve));
    owner.gpu.device.destroy();
    await expectMap(owner);
    expect(await reported).toMatchObject({ code: 'gpu-lost' });
    await expect(guest.read()).rejects.toMatchObject({ code: 'gpu-lost' });
  });
});

test.each([
  [{ colour: 'magma' }, /An option must be one of .*colours/],
  [{ mode: '4d' }, /mode must be one of 2d, 3d/],
  [{ colourRange: [2, 1] }, /colourRange must be .* not \[2, 1\]/],
  [{ overlays: ['dots'] }, /An overlay must be one of/],
  [{ camera: { span: 0 } }, /camera.span must be a number above zero/],
  [{ spline: {} }, /Expected a spline/],
  [{ shading: 'error' }, /needs a reference/],
  [{ shading: 'error', reference: 'x +' }, /formula/i],
])('the change %j is refused whole', async (changes, message) => {
  const view = await viewOf(plane);
  const before = view.settings;
  expect(() => view.set({ contours: true, ...changes })).toThrow(message);
  expect(view.settings).toBe(before);
});

test('a fitted map keeps clear of the padding, and follows a change of it', async () => {
  const view = await viewOf(plane, { padding: [0, 12] });
  expect(view.toScreen(0, 1)).toEqual([expect.closeTo(28, 6), expect.closeTo(12, 6)]);
  view.set({ padding: [23, 0] });
  expect(view.toScreen(0, 1)).toEqual([expect.closeTo(23, 6), expect.closeTo(7, 6)]);
  expect(() => view.set({ padding: 12 })).toThrow('padding must be');
});
