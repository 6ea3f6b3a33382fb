// Every module that the library gives a device, collected by using it. Dawn's null back end takes them without
// compiling them to machine code, which would take minutes.
import { readdirSync, readFileSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { create } from 'webgpu';
import { METHODS } from '../../src/elements/methods.ts';
import { provideGlobals } from '../../src/gpu/device/adapters-node.ts';
import { createGpu, sweepJacobian } from '../../src/gpu/index.ts';
import { interpolate, interpolateFunction, rectangleMesh } from '../../src/index.ts';
import { createRegionMap } from '../../src/region/index.ts';
import { MAX_LAGRANGE_DEGREE } from '../../src/spline/interpolate-function.ts';
import { createView } from '../../src/view/index.ts';
import { OVERLAYS, SHADINGS } from '../../src/view/settings.ts';
import { withLimits } from '../support/gpu.ts';
import { netOf } from '../support/region.ts';
import { faultsOf } from './portability.ts';

const dawn = create(['backend=null']);
const modules = new Set();
const SIZE = { width: 200, height: 150 };
const mesh = rectangleMesh(8);
const slivers = rectangleMesh(5000, 1);

const splines = METHODS.flatMap((method) =>
  Array.from({ length: method === 'lagrange' ? MAX_LAGRANGE_DEGREE : 1 }, (_, n) =>
    interpolateFunction(mesh, 'franke', method === 'lagrange' ? { method, degree: n + 1 } : { method }),
  ),
);

const BARE = { lighting: false, contours: false, overlays: [], camera: 'fit' };
const SCALED = { lighting: 'soft', colourScale: 'log', colourSteps: 4, contours: [0.5], antialias: true, figure: true };
const FULL = { lighting: true, contours: true, overlays: OVERLAYS, camera: { x: 0.3, y: 0.4, span: 1e-5 } };

async function drawEach(gpu, changes) {
  const view = await createView(SIZE, { gpu, reference: 'x' });
  for (const change of changes) {
    view.set(change);
    await view.draw();
  }
  view.destroy();
}

function collectFrom(device) {
  const createShaderModule = device.createShaderModule.bind(device);
  device.createShaderModule = (descriptor) => {
    modules.add(descriptor.code);
    return createShaderModule(descriptor);
  };
}

beforeAll(async () => {
  await provideGlobals();
  const device = await (await dawn.requestAdapter()).requestDevice();
  collectFrom(device);
  const gpu = await createGpu({ device });
  const inChunks = await createGpu({ device: withLimits(device, { maxStorageBufferBindingSize: 4096 }) });

  // The search is the same for every kind of patch.
  const extended = interpolate([0, 0, 1, 0, 0, 1], [0, 1, 2], { outside: 'nearest' });
  for (const spline of [...splines.slice(0, METHODS.length), extended, interpolateFunction(slivers, 'x')])
    await gpu.upload(spline).grid({ ...SIZE, hessians: true });

  gpu.context.locatesOnGpu = false;
  for (const spline of splines) {
    const surface = gpu.upload(spline);
    for (const order of [{}, { gradients: true }, { hessians: true }]) {
      await surface.grid({ ...SIZE, ...order });
      await surface.sample([0.3, 0.4], order);
    }
    surface.destroy();
  }
  for (const spline of [splines[1], extended]) {
    const { code } = gpu.upload(spline).shader();
    const caller = '@fragment fn main() -> @location(0) vec4f { return vec4f(trispline_sample(vec2f()).value); }';
    modules.add(code + caller);
  }

  const zeros = new Float32Array(mesh.xy.length / 2);
  const values = device.createBuffer({ size: zeros.byteLength, usage: GPUBufferUsage.STORAGE });
  for (const method of ['linear', 'clough-tocher']) {
    await gpu.upload(interpolate(mesh, zeros, { method, range: [-Infinity, Infinity] })).setValues(values);
  }

  await gpu.upload(interpolate([...mesh.xy, 0, 0], [...zeros, 0])).setValues([...zeros, 1]);
  for (const method of ['linear', 'clough-tocher', 'wang']) {
    const spline = interpolateFunction(rectangleMesh(20), 'sin(x + y^2)', { method });
    await gpu.upload(spline).errorMap('x^2', { width: 730, height: 730, values: false });
  }

  const estimated = interpolate(rectangleMesh(20), new Float64Array(21 * 21));
  await gpu.upload(estimated).errorMap('x^2', { width: 730, height: 730, values: false });

  const ofPlayground = (name) =>
    readFileSync(new URL(`../../src/playground/surface/${name}.wgsl`, import.meta.url), 'utf8');
  modules
    .add(gpu.upload(splines[1]).shader({ group: 1 }).code + ofPlayground('particles'))
    .add(ofPlayground('streaks'));

  // These read their results, which the null back end leaves as garbage.
  const real = await createGpu();
  collectFrom(real.device);
  for (const quantity of ['value', 'gradient']) {
    await real.upload(splines[0]).errorMap('x^2', { width: 600, height: 600, quantity });
  }
  for (const degree of [1, 2])
    await sweepJacobian(real, createRegionMap(netOf([4, 4], degree, (u, v) => [u, v])), SIZE);
  real.destroy();

  // A style only sets constants, and a compiler checks both sides of a branch on one. So each kind of patch is drawn
  // in one style, and one kind in every shading with the other constants all off and all on.
  const changes = [
    ...splines.map((spline) => ({ spline, ...FULL })),
    { spline: interpolateFunction(slivers, 'x') },
    ...SHADINGS.flatMap((shading) => [BARE, FULL].map((style) => ({ spline: splines[1], shading, ...style }))),
  ];
  await drawEach(gpu, [...changes, { shading: 'value', ...SCALED }]);
  await drawEach(inChunks, [...changes, { spline: interpolate(mesh, zeros), shading: 'value' }, { values: zeros }]);
  await drawEach(gpu, [{ mode: '3d' }, ...changes]);
  device.destroy();
});

test('every module passes naga, and avoids what Safari gets wrong', () => {
  expect([...new Set([...modules].flatMap(faultsOf))]).toEqual([]);
});

describe('no module is left out', () => {
  const root = new URL('../../', import.meta.url);
  const sources = (folder, ending) =>
    readdirSync(new URL(folder, root), { recursive: true })
      .filter((name) => name.endsWith(ending))
      .map((name) => [name, readFileSync(new URL(`${folder}/${name}`, root), 'utf8')]);
  const linesOf = (code) => code.split('\n').map((line) => line.replace(/\/\/.*|^#.*|trispline_/g, '').trim());

  test('each line of each shader file is in one', () => {
    const seen = new Set([...modules].flatMap(linesOf));
    // TypeGPU rewrites the names of bindings.
    const isMissing = (line) =>
      !seen.has(line) && !/\b(view|mesh|patches|results|work|buffers|images|relief|sweep|table|field)\./.test(line);
    const files = sources('shaders', '.wgsl');
    expect(files.length).toBeGreaterThan(20);
    expect(
      files.flatMap(([name, code]) =>
        linesOf(code)
          .filter(isMissing)
          .map((line) => `${name}: ${line}`),
      ),
    ).toEqual([]);
  });

  test('so is each function that TypeScript writes', () => {
    const names = (code) => Array.from(code.matchAll(/\bfn (\w+)\(/g), ([, name]) => name);
    const written = sources('src', '.ts').flatMap(([, code]) => names(code));
    expect(written).toContain('netJet');
    expect([...new Set([...modules].flatMap(names))]).toEqual(expect.arrayContaining(written));
  });

  test('each switch is seen both ways, and each choice in all its values', () => {
    const values = {};
    for (const [, name, value] of [...modules].join().matchAll(/const (?:trispline_)?(\w+) = (\w+);/g)) {
      values[name] = (values[name] ?? new Set()).add(value);
    }
    const switches = Object.keys(values).filter((name) => values[name].has('true') || values[name].has('false'));
    expect(switches).toContain('WITH_CONTOURS');
    expect(switches.filter((name) => values[name].size < 2)).toEqual([]);
    // The error is shaded as a value.
    expect(values.SHADING.size).toBe(SHADINGS.length - 1);
    expect([...values.ORDER].sort()).toEqual(['0', '1', '2', '2u', '4u']);
    // Linear, compact and whole records.
    expect([...values.RECORD_LENGTH].map(Number).sort((a, b) => a - b)).toEqual([3, 5, 11]);
    expect([...values.PARTS].sort()).toEqual(['1u', '2u']);
  });
});

test.each([
  ['fn f() -> f32 { return 1u; }', /^naga/],
  ['@group(0) @binding(0) var<uniform> a: array<f32, 4>;', /^naga/],
  ['alias Net = array<f32, 2>; fn f() { let net = Net (1.0, 2.0); }', /^alias constructor: Net/],
  ['alias Net = array<f32, 2>; fn f(net: Net) {}', /^array by value/],
  ['fn f() -> array<f32, 2> { return array<f32, 2>(); }', /^array by value/],
  ['@group(0) @binding(0) var<uniform> sun: vec3f;', /^packed vec3/],
  ['struct Frame { turn: mat3x3f }', /^packed vec3/],
  ['override SIZE = 4;', /^override/],
])('the checks refuse %s', (code, fault) => {
  expect(faultsOf(code)).toContainEqual(expect.stringMatching(fault));
});
