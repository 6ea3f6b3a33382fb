import type { ErrorFigures, ErrorMap, ErrorMapOptions, ErrorReference, ReferenceGrid } from '../accuracy/types.ts';
import { checkOptionNames } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import type { GridShape } from '../core/grid.ts';
import { checkLimit } from '../core/limits.ts';
import type { DerivativeOrder } from '../formula/types.ts';
import { copyNumbers } from '../mesh/sites.ts';
import { type Band, resolveBand, type SplineGridOptions } from '../spline/band.ts';
import {
  byOrder,
  countQueries,
  DERIVATIVE_OPTIONS,
  type DerivativeOptions,
  orderOf,
  type Results,
  type Sampled,
  sampled,
} from '../spline/results.ts';
import { checkSpline, type Spline } from '../spline/spline.ts';
import type { Context } from './device/context.ts';
import { bufferRequest, gridRequest, queryRequest, type Request } from './evaluate/batches.ts';
import {
  blame,
  checkBuffer,
  checkInto,
  checkTexture,
  countPositions,
  type IntoOptions,
  isBuffer,
  textureFormat,
  without,
} from './evaluate/callers-resources.ts';
import { type Reader, Runner } from './evaluate/runner.ts';
import { arraySink, bufferSink, type Sink, textureRowLength, textureSink } from './evaluate/sinks.ts';
import { SurfaceValues } from './refit/surface-values.ts';
import { originFor, type Pair } from './search/placement.ts';
import { PatchStore } from './store/patch-store.ts';
import { type ShaderOptions, type SurfaceShader, UserShaders } from './user-shader.ts';

interface SampleBufferOptions extends DerivativeOptions, IntoOptions<GPUBuffer> {
  /** How many positions to take from a buffer of them. By default, all. */
  readonly count?: number;
}

/** What differs between buffers and textures. There is one for each order of derivative. */
interface ResourceKind<Resource> {
  create(order: number): Resource;
  check(name: string, given: unknown, order: number): Resource;
  sinkOf(resources: Resource[]): Sink;
}

/** A spline on the GPU, evaluated in f32. Each call answers for the spline that was held when it was made. */
export class Surface {
  /** @internal */
  readonly context: Context;
  /** @internal */
  readonly runner: Runner;
  /** @internal */
  store: PatchStore;
  readonly #values: SurfaceValues;
  #origin: Pair;
  readonly #readers = new Set<Reader>();
  readonly #shaders: UserShaders;
  readonly #onDestroy: () => void;
  readonly #ownQueries: (xy: Float64Array) => Float64Array;

  /** @internal */
  constructor(context: Context, spline: Spline, onDestroy: () => void) {
    this.context = context;
    checkSpline(spline);
    this.store = new PatchStore(context, spline.mesh.triangulation, spline.patches);
    this.runner = new Runner(context);
    this.#origin = originFor(this.store.mesh);
    this.#shaders = new UserShaders(context, this.runner.indexes, this.store, this.#origin);
    this.#values = new SurfaceValues(context, spline, {
      check: () => this.runner.check(),
      hold: (next) => this.#hold(next),
      storeToOverwrite: () => this.#storeToOverwrite(),
    });
    this.#onDestroy = onDestroy;
    this.#ownQueries = spline.mesh.ownQueries.bind(spline.mesh);
  }

  /** After `setValues`, the CPU fits the new values when this is first read. */
  get spline(): Spline {
    return this.#values.spline;
  }

  /** A position on the GPU is a `vec2f` in the data's units, less this: the low corner of the mesh's bounds. */
  get origin(): readonly [x: number, y: number] {
    return this.#origin;
  }

  /** The values at evenly spaced nodes, NaN outside, and on request their derivatives. */
  async grid<Options extends SplineGridOptions>(options: Options): Promise<GridShape & Results<Float32Array, Options>> {
    const band = this.#band(options);
    return { ...(await this.#toArrays(gridRequest(band), options)), ...band.shape };
  }

  /** The values at flat coordinates `[x0, y0, x1, y1, ...]`; with derivatives, `{ values, gradients, hessians }`. */
  async sample<Options extends DerivativeOptions = object>(
    xy: ArrayLike<number>,
    options?: Options,
  ): Promise<Sampled<Float32Array, Options>> {
    countQueries(xy, options);
    return sampled<Float32Array, Options>(
      await this.#toArrays(queryRequest(this.#ownQueries(copyNumbers(xy))), options),
      options,
    );
  }

  /** As `grid`, but the results stay on the GPU: in `into`, or in new storage buffers that the caller must destroy. */
  async gridBuffer<Options extends SplineGridOptions & IntoOptions<GPUBuffer>>(
    options: Options,
  ): Promise<GridShape & Results<GPUBuffer, Options>> {
    const band = this.#band(without(options, 'into'));
    return { ...(await this.#toBuffers(gridRequest(band), options)), ...band.shape };
  }

  /**
   * As `sample`, but the results stay on the GPU, as those of `gridBuffer` do. The points may be there too: a storage
   * buffer with `count` positions, each a `vec2f` less `origin`.
   */
  async sampleBuffer<Options extends SampleBufferOptions = object>(
    points: ArrayLike<number> | GPUBuffer,
    options: Options = {} as Options,
  ): Promise<Results<GPUBuffer, Options>> {
    if (!isBuffer(points)) {
      countQueries(points, without(options, 'into'));
      return this.#toBuffers(queryRequest(this.#ownQueries(copyNumbers(points))), options);
    }
    checkOptionNames(options, ['count', 'into', ...DERIVATIVE_OPTIONS]);
    return this.#toBuffers(bufferRequest(points, countPositions(points, options.count), this.#origin), options);
  }

  /** As `gridBuffer`, in textures: r32float values and rg32float gradients, with row 0 at `ymin`. */
  async gridTexture<Options extends SplineGridOptions & IntoOptions<GPUTexture>>(
    options: Options,
  ): Promise<GridShape & Results<GPUTexture, Options>> {
    const band = this.#band(without(options, 'into'));
    const { device } = this.context;
    const { width, height } = band.shape;
    if (options.hessians) throw new TrisplineError('unsupported', 'No texture format holds Hessians. Use gridBuffer.');
    checkLimit(
      Math.max(width, height),
      device.limits.maxTextureDimension2D,
      'node',
      'A texture can be no wider or higher.',
    );
    const usage = GPUTextureUsage.TEXTURE_BINDING | GPUTextureUsage.COPY_SRC | GPUTextureUsage.COPY_DST;
    const textures = await this.#toResources(gridRequest(band, textureRowLength(width)), options, {
      create: (order) => device.createTexture({ size: [width, height], format: textureFormat(order), usage }),
      check: (name, given, order) => checkTexture(name, given, band.shape, order),
      sinkOf: textureSink,
    });
    return { ...textures, ...band.shape };
  }

  /**
   * The signed error s - f at evenly spaced nodes, with its figures, true far below the precision of f32.
   * The reference is a formula, a test function, a callback, another spline, or a grid, which brings its own nodes.
   */
  errorMap<Options extends ErrorMapOptions>(
    reference: ErrorReference,
    options: Options,
  ): Promise<ErrorMap<Float32Array, Options>>;
  errorMap<Options extends Partial<ErrorMapOptions> = object>(
    reference: ReferenceGrid,
    options?: Options,
  ): Promise<ErrorMap<Float32Array, Options>>;
  async errorMap(reference: ErrorReference, options?: Partial<ErrorMapOptions>): Promise<ErrorFigures> {
    // The caller may change its options while the code loads.
    const asked = options?.constructor === Object ? { ...options } : options;
    const [spline, { measureOnGpu, resolveJob }] = await Promise.all([
      this.#values.latest(),
      import('./errors/index.ts'),
    ]);
    return measureOnGpu(this.context, this.runner, resolveJob(spline, reference, asked));
  }

  /** WGSL and a bind group with which a compute or fragment shader of the caller's evaluates the surface. */
  shader(options: ShaderOptions = {}): SurfaceShader {
    this.runner.check();
    return this.#shaders.create(options, () => this.runner.check());
  }

  /** Holds another spline from now on. One from `withValues` goes into the same buffers. */
  update(spline: Spline): void {
    this.runner.check();
    this.#values.update(checkSpline(spline));
  }

  /** New values at the same points, as `update(spline.withValues(values))`, but fitted on the GPU where it can be. */
  setValues(values: ArrayLike<number> | GPUBuffer): Promise<void> {
    return this.#values.set(values);
  }

  /** Frees the surface's buffers. Unfinished and later calls are rejected. */
  destroy(): void {
    this.runner.destroy();
    for (const store of this.#storesInUse()) store.destroy();
    this.#values.destroy();
    this.#shaders.destroy();
    this.#onDestroy();
  }

  #band(options: SplineGridOptions): Band {
    return resolveBand(options, this.#values.base.mesh.bounds);
  }

  async #toArrays<Options extends DerivativeOptions>(request: Request, options?: Options) {
    const arrays = byOrder(options, (order) => new Float32Array((order + 1) * request.rows * request.rowLength));
    const sink = arraySink(this.context, this.runner.scratch, Object.values(arrays), request.rowLength);
    await this.#run(request, orderOf(options), sink);
    return arrays;
  }

  #toBuffers<Options extends DerivativeOptions & IntoOptions<GPUBuffer>>(request: Request, options: Options) {
    const { device } = this.context;
    const size = (order: number) => 4 * (order + 1) * request.rows * request.rowLength;
    checkLimit(
      size(orderOf(options)),
      device.limits.maxBufferSize,
      'byte',
      'One buffer holds no more: ask for a part at a time.',
    );
    const usage = GPUBufferUsage.STORAGE | GPUBufferUsage.VERTEX | GPUBufferUsage.COPY_SRC | GPUBufferUsage.COPY_DST;
    return this.#toResources(request, options, {
      create: (order) => device.createBuffer({ size: size(order), usage }),
      check: (name, given, order) => checkBuffer(name, given, size(order), 'COPY_DST'),
      sinkOf: (buffers) => bufferSink(buffers, request.rowLength),
    });
  }

  async #toResources<
    Resource extends GPUBuffer | GPUTexture,
    Options extends DerivativeOptions & IntoOptions<Resource>,
  >(
    request: Request,
    options: Options,
    { create, check, sinkOf }: ResourceKind<Resource>,
  ): Promise<Results<Resource, Options>> {
    const supplied = request.source.kind === 'buffer' ? ['the buffer of points'] : [];
    if (options.into !== undefined) {
      const into = checkInto<Resource, Options>(options, check);
      await this.#run({ ...request, isImmediate: true }, orderOf(options), sinkOf(Object.values(into))).catch(
        (error) => {
          throw blame(error, [...supplied, 'a buffer or texture of into']);
        },
      );
      return into;
    }
    const resources: Resource[] = [];
    const created = this.context.guard(() => byOrder(options, (order) => resources.push(create(order))));
    const filled = this.#run(request, orderOf(options), sinkOf(resources));
    const failure = (await Promise.allSettled([created, filled])).find((step) => step.status === 'rejected');
    if (!failure) return byOrder(options, (order) => resources[order]);
    for (const resource of resources) resource.destroy();
    throw blame(failure.reason, supplied);
  }

  #run(request: Request, order: DerivativeOrder, sink: Sink): Promise<void> {
    return this.#values.afterChanges(() => this.#read(request, order, sink));
  }

  async #read(request: Request, order: DerivativeOrder, sink: Sink): Promise<void> {
    const reader: Reader = { store: this.store, end: () => this.#readers.delete(reader) };
    this.#readers.add(reader);
    try {
      await this.runner.run(reader, request, order, sink);
    } finally {
      this.#readers.delete(reader);
      this.#retire(reader.store);
    }
  }

  #hold({ mesh, patches }: Spline): PatchStore {
    const old = this.store;
    if (old.hasRoomFor(mesh.triangulation, patches)) this.#storeToOverwrite().replace(patches);
    else {
      this.store = new PatchStore(this.context, mesh.triangulation, patches);
      this.#retire(old);
    }
    this.#origin = originFor(mesh.triangulation, this.#origin);
    this.#shaders.follow(this.store, this.#origin);
    return this.store;
  }

  /** Users' bind groups hold the store's buffers, so those stay, and unfinished calls move to a copy. */
  #storeToOverwrite(): PatchStore {
    const readers = [...this.#readers].filter(({ store }) => store === this.store);
    if (readers.length > 0) {
      const copy = this.store.copy();
      for (const reader of readers) reader.store = copy;
    }
    return this.store;
  }

  #storesInUse(): PatchStore[] {
    return [this, ...this.#readers].map(({ store }) => store);
  }

  #retire(store: PatchStore): void {
    const inUse = this.#storesInUse();
    if (inUse.includes(store)) return;
    store.destroy();
    this.runner.indexes.keepOnly(inUse.map(({ mesh }) => mesh));
  }
}
