// Calls every part of the core, GPU and view entries in a page, so that two builds of them can be compared.
import { randomPoints } from './points.ts';

const METHODS = 'linear clough-tocher powell-sabin powell-sabin-12 argyris wang zhan goodman-said'.split(' ');
const SIZE = { width: 24, height: 20 };
/**
 * On a grid this large, the GPU also maps the errors of small triangles. No node is on an edge of `rectangleMesh(100)`,
 * where the threads of two triangles would race to give it their own rounding.
 */
const LARGE = { width: 725, height: 725, bounds: [0.25, 0.5, 724.25, 724.5].map((steps) => steps / 800) };
const BOTH = { gradients: true, hessians: true };

const height = (x, y) => 2 + Math.sin(5 * x) * Math.cos(4 * y);
const valuesAt = (xy, f = height) => Array.from({ length: xy.length / 2 }, (_, n) => f(xy[2 * n], xy[2 * n + 1]));
const square = (low, high) => [low, low, high, low, high, high, low, high];

const xy = [...square(0, 1), ...randomPoints(80)];
const values = valuesAt(xy);
const rough = values.map((value, n) => value + 0.05 * Math.sin(1e3 * n) + (n === 30 ? 40 : 0));
const queries = [...randomPoints(20, 7), -1, 0.5];
const SHAPE = { boundary: square(0.05, 0.95), holes: [square(0.4, 0.5)], breaklines: [[0.1, 0.7, 0.8, 0.75]] };

/** A result as JSON, with every key and digit. */
function plain(value) {
  if (ArrayBuffer.isView(value)) return `${value.constructor.name} ${value.join(' ')}`;
  if (value instanceof Error) return { error: value.name, ...plain({ message: value.message, ...value }) };
  if (Array.isArray(value)) return value.map(plain);
  if (value instanceof Object)
    return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, plain(each)]));
  return String(value);
}

function show(spline) {
  const { mesh, method, smoothing, notices } = spline;
  const atPoint = [spline.value(0.3, 0.2), spline.gradient(0.3, 0.2), spline.hessian(0.3, 0.2), mesh.locate(0.3, 0.2)];
  const ofMesh = [mesh.xy, mesh.bounds, mesh.notices, mesh.triangles, mesh.neighbours];
  return [method, smoothing, notices, atPoint, ofMesh, spline.sample(queries, BOTH), spline.grid(SIZE)];
}

/** Every kind of spline, by name. */
function splinesOf(library) {
  const { approximate, createMesh, interpolate, interpolateFunction, rectangleMesh, refine, triangulate } = library;
  const shaped = triangulate(xy, SHAPE);
  const rim = Array.from({ length: 1500 }, (_, n) => [Math.cos(n / 240), Math.sin(n / 240)]);
  const slivers = createMesh(
    [0, 0, ...rim.flat()],
    rim.slice(1).flatMap((_, n) => [0, n + 1, n + 2]),
  );
  const gaps = values.with(9, NaN);
  const degrees = xy.map((number, n) => (n % 2 ? 60 + number : 10 + number));
  return {
    ...Object.fromEntries(METHODS.map((method) => [method, interpolate(xy, values, { method })])),
    quadratic: interpolate(xy, rough, { derivatives: 'quadratic', outside: 'nearest' }),
    energy: interpolate(xy, values, { derivatives: 'minimum-energy' }),
    bounded: interpolate(xy, rough, { range: [0, 50] }),
    given: interpolate(xy, { values, gradients: xy }),
    masked: interpolate(xy, gaps, { missing: 'mask' }),
    dropped: interpolate([...xy, 0, 0], [...gaps, 1], { missing: 'drop', duplicates: 'mean' }),
    shaped: interpolate(shaped, values).withValues(rough),
    trimmed: interpolate(triangulate(xy, { maxEdge: 'auto', rescale: true }), values),
    geographic: interpolate(triangulate(degrees, { geographic: true }), values),
    slivers: interpolate(slivers, valuesAt(slivers.xy)),
    refined: interpolateFunction(refine(createMesh(square(0, 1), [0, 1, 2, 0, 2, 3])), 'franke', { method: 'wang' }),
    lagrange: interpolateFunction(rectangleMesh(3), height, { method: 'lagrange', degree: 4 }),
    formula: interpolateFunction(rectangleMesh(3), 'x < 2 && !(y > 2) ? max(hypot(x + 1, y), pi^-x) : atan2(e, y)'),
    smoothed: approximate(xy, rough, { robust: true }),
    faulted: approximate(shaped, rough, { noise: 0.05 }),
  };
}

function* onCpu(library, splines) {
  const { argyris, shaped, linear, 'clough-tocher': cubic, 'goodman-said': rational } = splines;
  for (const [name, spline] of Object.entries(splines)) yield [name, show(spline)];
  for (const spline of [cubic, argyris, rational, shaped]) {
    const name = `${spline.method} on ${spline.mesh.triangles.length / 3} triangles`;
    yield [`contours of ${name}`, library.contours(spline, { interval: 0.5, tolerance: 0.01 })];
    yield [`bands of ${name}`, library.contourBands(spline, { levels: [1.5, 2, 2.5], tolerance: 0.01 })];
    yield [`volumes of ${name}`, library.volumes(spline, 2, { within: square(0.2, 0.7) })];
    yield [`facets of ${name}`, library.tessellate(spline, { subdivisions: 2, zScale: 2 })];
  }
  yield ['volumes between', [linear, splines.refined].map((base) => library.volumes(cubic, base))];
  yield ['volumes on the globe', library.volumes(splines.geographic, 2)];
  const references = ['peaks', height, linear, linear.grid(SIZE)];
  yield ['errors', references.map((reference) => library.errorMap(cubic, reference, SIZE))];
  yield ['errors of gradients', library.errorMap(cubic, 'x * y', { ...SIZE, quantity: 'gradient' })];
  yield ['ranking', library.crossValidate(xy, rough, { methods: ['linear', 'zhan', 'smooth'], folds: 2 })];
  yield ['slopes', [library.slope(xy), library.aspect(xy)]];
}

async function* onGpu(library, splines, gpu) {
  const { device } = gpu;
  const read = async (buffer) => {
    const copy = device.createBuffer({ size: buffer.size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
    const encoder = device.createCommandEncoder();
    encoder.copyBufferToBuffer(buffer, 0, copy, 0, buffer.size);
    device.queue.submit([encoder.finish()]);
    await copy.mapAsync(GPUMapMode.READ);
    return new Float32Array(copy.getMappedRange());
  };
  const bufferOf = (numbers) => {
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.COPY_DST | GPUBufferUsage.COPY_SRC;
    const buffer = device.createBuffer({ size: 4 * numbers.length, usage });
    device.queue.writeBuffer(buffer, 0, Float32Array.from(numbers));
    return buffer;
  };
  yield ['adapter', gpu.adapter];
  for (const name of ['linear', 'powell-sabin', 'goodman-said', 'quadratic', 'slivers', 'shaped']) {
    const surface = gpu.upload(splines[name]);
    yield [`grid of ${name}`, [surface.origin, await surface.grid({ ...SIZE, ...BOTH })]];
    await surface.setValues(valuesAt(name === 'shaped' ? xy : splines[name].mesh.xy, Math.hypot));
    yield [`new values of ${name}`, await surface.sample(queries, BOTH)];
    surface.destroy();
  }
  // On what it takes for hardware, the library locates nodes on the GPU.
  Object.defineProperty(device, 'adapterInfo', { value: { vendor: 'hardware', architecture: '', description: '' } });
  const hardware = await library.createGpu({ device });
  const located = hardware.upload(splines.quadratic);
  yield ['located', [hardware.adapter, await located.grid(SIZE), await located.sample(queries)]];

  const surface = gpu.upload(splines.linear);
  surface.update(splines['clough-tocher']);
  await surface.setValues(bufferOf(rough));
  yield ['grid in a buffer', await read((await surface.gridBuffer(SIZE)).values)];
  yield ['samples in a buffer', await read((await surface.sampleBuffer(bufferOf(queries))).values)];
  yield ['grid in a texture', (await surface.gridTexture(SIZE)).values.format];
  surface.update(splines['clough-tocher']);
  for (const [n, reference] of ['franke', height, splines.linear, splines.linear.grid(SIZE)].entries())
    yield [`GPU errors ${n}`, await surface.errorMap(reference, SIZE)];
  for (const quantity of ['value', 'gradient'])
    yield [`fitted errors of the ${quantity}`, await surface.errorMap('franke', { width: 200, height: 200, quantity })];
  for (const method of ['clough-tocher', 'powell-sabin']) {
    const fine = gpu.upload(library.interpolateFunction(library.rectangleMesh(100), 'franke', { method }));
    yield [`errors of small ${method} triangles`, await fine.errorMap('franke', { ...LARGE, values: false })];
  }

  const { code, layout, bindGroup } = surface.shader({ group: 1, prefix: 'ground' });
  const module = device.createShaderModule({
    code: `${code}
      @group(0) @binding(0) var<storage, read_write> items: array<vec4f>;
      @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
        let found = ground_sample(items[id.x].xy);
        items[id.x] = vec4f(found.value, found.gradient, f32(found.inside));
      }`,
  });
  const own = device.createBindGroupLayout({
    entries: [{ binding: 0, visibility: GPUShaderStage.COMPUTE, buffer: { type: 'storage' } }],
  });
  const buffer = bufferOf(xy);
  const encoder = device.createCommandEncoder();
  const pass = encoder.beginComputePass();
  const both = device.createPipelineLayout({ bindGroupLayouts: [own, layout] });
  pass.setPipeline(device.createComputePipeline({ layout: both, compute: { module } }));
  pass.setBindGroup(0, device.createBindGroup({ layout: own, entries: [{ binding: 0, resource: { buffer } }] }));
  pass.setBindGroup(1, bindGroup);
  pass.dispatchWorkgroups(xy.length / 4);
  pass.end();
  device.queue.submit([encoder.finish()]);
  yield ["a user's shader", await read(buffer)];

  const net = Array.from({ length: 9 }, (_, n) => [n % 3, Math.floor(n / 3) + (n === 4 ? 3 : 0)]).flat();
  yield ['Jacobian', await library.sweepJacobian(gpu, { size: [3, 3], degree: 2, control: net }, SIZE)];
}

async function* inViews(library, splines, gpu) {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  canvas.style.cssText = 'width: 300px; height: 240px';
  const view = await library.createView(canvas, { gpu, spline: splines['clough-tocher'] });
  const overlays = ['sites', 'triangles', 'micro-triangles', 'control-net'];
  const changes = [
    { contours: true, overlays, colours: 'magma' },
    { values: rough, colourRange: 'robust', overlays: [] },
    { spline: splines['clough-tocher'], compare: splines.shaped, colours: ['navy', 'hsl(40 80% 50%)'], colourSteps: 5 },
    { compare: null, shading: 'error', reference: 'franke', colours: 'auto', colourSteps: false },
    { shading: 'curvature', camera: { span: 1e-5 } },
    { shading: 'value', figure: true, title: 'A map', units: 'm', colourScale: 'log', camera: 'fit' },
    { mode: '3d', colours: 'spectral', colourScale: 'linear', camera: { bearing: 30, pitch: 50 } },
    { figure: false, overlays, colours: 'cividis' },
  ];
  for (const [n, change] of changes.entries()) {
    view.set(change);
    await view.draw();
    const seen = [view.camera, view.legend, view.probe(140, 120), view.toScreen(0.5, 0.5), view.toData(140, 120)];
    yield [`view ${n}`, [seen, Object.keys(view.settings), view.exaggeration, await view.read()]];
    if (view.settings.figure) yield [`figure ${n}`, [await view.toSvg(), await view.toPng()]];
  }
  const moved = new Promise((resolve) => view.on('camera', resolve));
  canvas.dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowLeft' }));
  yield ['keys', await moved];
  canvas.dispatchEvent(new WheelEvent('wheel', { deltaY: 100, ctrlKey: true, clientX: 100, clientY: 100 }));
  yield ['wheel', view.camera];
  const scales = await refusal(() => view.set({ colours: 'none' }));
  yield ['colour scales', scales];
  view.destroy();
  canvas.remove();

  const unseen = await library.createView({ ...SIZE, pixelRatio: 2 }, { gpu, spline: splines.geographic });
  unseen.resize(SIZE);
  yield ['view with no canvas', await unseen.read()];
  for (const [, colours] of scales.message.matchAll(/'(?!none)(\w+)'/g)) {
    unseen.set({ colours });
    yield [`colours ${colours}`, unseen.legend];
  }
  unseen.destroy();
}

async function refusal(call) {
  try {
    await call();
  } catch (error) {
    if (error.name === 'TrisplineError') return error;
    throw error;
  }
  throw new Error(`${call} was not refused.`);
}

/** Most of these messages list the keys of a table, or name an argument by its key. */
async function* refusals(library, { linear }, gpu) {
  const { approximate, contours, interpolate, interpolateFunction, triangulate } = library;
  const view = await library.createView(SIZE, { gpu, spline: linear });
  const calls = [
    () => interpolate(xy, values, { method: 'none' }),
    () => interpolate(xy, values, { derivatives: 'none' }),
    () => interpolate(xy, values, { method: 'argyris', range: [0, 9] }),
    () => interpolate(xy, values.with(3, NaN)),
    () => approximate(xy, values, { none: 1 }),
    () => triangulate(xy, { boundary: [0, 0, 1, 1, 1, 0, 0, 1] }),
    () => contours(linear, { interval: 1e-9 }),
    ...['sine(x)', 'frank', 'x +* y', '"x"', 'x.y', '[x]', '(x'].map((f) => () => interpolateFunction(xy, f)),
    () => library.unpackSpline({}),
    () => gpu.upload(linear).gridBuffer({ ...SIZE, into: {} }),
    () => view.set({ none: 1 }),
    () => view.set({ camera: { none: 1 } }),
    () => view.on('none', () => {}),
    () => view.probe(NaN, 0),
    () => view.probe(0, NaN),
    () => view.toScreen(0, 0, NaN),
  ];
  for (const [n, call] of calls.entries()) yield [`refusal ${n}`, await refusal(call)];
}

/** Each result by name. The `other` build packs splines for this one to unpack. */
export async function tour(library, other) {
  const results = {};
  const splines = splinesOf(library);
  const gpu = await library.createGpu();
  for (const part of [onCpu, onGpu, inViews, refusals])
    for await (const [name, result] of part(library, splines, gpu)) results[name] = plain(result);
  for (const [name, spline] of Object.entries(splinesOf(other))) {
    const unpacked = library.unpackSpline(structuredClone(other.packSpline(spline)));
    results[`unpacked ${name}`] = plain(show(unpacked));
    // By now a mesh has worked out much of what it can keep.
    results[`packed ${name}`] = plain(library.packSpline(splines[name]));
  }
  gpu.destroy();
  return results;
}
