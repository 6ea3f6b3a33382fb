// The library's heavy calls, off the calling thread. Arguments are checked here, by the code that the plain calls use.

import { canShareMemory, countCores } from '#threads';
import { checkOptionNames, checkWhole, demand } from '../core/arguments.ts';
import { TrisplineError } from '../core/errors.ts';
import type { GridShape } from '../core/grid.ts';
import { ELEMENTS } from '../elements/methods.ts';
import { asDoubles, checkData, type PointData } from '../fit/data.ts';
import { describeFit, type InterpolateOptions } from '../fit/description.ts';
import { domainOf, offerMesh } from '../fit/domain.ts';
import { fitSurface } from '../fit/fit.ts';
import type { FileSource } from '../io/bytes.ts';
import type { Dataset, ReadOptions } from '../io/read.ts';
import type { Scanner } from '../io/table/scan-ahead.ts';
import { buildMesh } from '../mesh/build/build-mesh.ts';
import { pointSource } from '../mesh/build/triangulate.ts';
import { Mesh, partsOf } from '../mesh/mesh.ts';
import type { TriangulateOptions } from '../mesh/shape.ts';
import { alteredMesh, type Triangulation } from '../mesh/triangulation.ts';
import { resolveBand, type SplineGridOptions } from '../spline/band.ts';
import { packSurface, unpackSurface } from '../spline/pack-surface.ts';
import { countQueries, type DerivativeOptions, type Results, type Sampled, sampled } from '../spline/results.ts';
import { checkSpline, Spline } from '../spline/spline.ts';
import { copyOf, inSharedMemory } from './memory.ts';
import type { Reference, SplineReference } from './tasks.ts';
import { type CallOptions, Workers } from './workers.ts';

export interface PoolOptions {
  /** How many workers to start. By default one for each core, up to 8. */
  readonly threads?: number;
}

/** Triangulating stays on one thread, so more than this gain little, and each takes memory. */
const USUAL_THREADS = 8;
const MAX_THREADS = 256;

/** Worker threads, whose results are bit for bit those of the plain calls. Calls are served in order. */
export class Pool {
  /** How many workers it has: 1 on a page that cannot share memory. */
  readonly threads: number;
  readonly #workers: Workers;
  readonly #ids = new WeakMap<object, number>();
  readonly #forgotten: FinalizationRegistry<number>;
  #lastId = 0;

  /** @internal */
  constructor(workers: Workers, threads: number) {
    this.threads = threads;
    this.#workers = workers;
    this.#forgotten = new FinalizationRegistry((id) =>
      workers.call('forget', [id], { delivery: 'copied' }).catch(() => {}),
    );
  }

  /** As `readData`. The workers parse the plain rows of delimited text, and this thread reads all else. */
  async readData(source: FileSource, options: ReadOptions = {}): Promise<Dataset> {
    demand('options', options, typeof options === 'object' && options !== null, 'an object');
    const { readData } = await import('../io/read.ts');
    let turn = 0;
    // Blocks are copied, since V8 slows every typed array of a thread from which a buffer has been moved.
    const scan: Scanner['scan'] = (bytes, format) =>
      this.#workers.call('scan', [bytes, format], { delivery: 'copied', worker: turn++ % this.threads });
    return readData(source, { ...options, scanner: { scan, depth: 2 * this.threads } });
  }

  /** As `triangulate`. */
  async triangulate(xy: ArrayLike<number>, options: TriangulateOptions = {}): Promise<Mesh> {
    const source = this.#shared(pointSource(xy, options));
    return new Mesh(await this.#workers.call('triangulate', [source], this.#delivery()), buildMesh);
  }

  /** As `interpolate`. */
  async interpolate(
    meshOrXy: Mesh | ArrayLike<number>,
    data: PointData,
    options: InterpolateOptions = {},
  ): Promise<Spline> {
    const description = describeFit(options);
    const domain = domainOf(meshOrXy, (xy) => this.#copy(xy));
    const {
      build,
      meshes: { whole },
      ...plainDomain
    } = domain;
    const [values, gradients, hessians] = checkData(
      data,
      domain.points.length / 2,
      ELEMENTS[description.method].order,
    ).map(({ numbers }) => this.#copy(numbers));
    const given = whole && { ...partsOf(whole), triangulation: this.#referToMesh(whole.triangulation) };
    const {
      mesh: parts,
      surface,
      notices,
    } = await this.#workers.call(
      'interpolate',
      [this.#shared(plainDomain), this.#shared(given), description, { values, gradients, hessians }],
      this.#delivery(!given),
    );
    const mesh = parts ? new Mesh({ ...parts, source: domain.source }, build) : (whole as Mesh);
    offerMesh(domain, mesh);
    return new Spline(
      fitSurface(domain, description, { mesh, notices, ...unpackSurface(surface, mesh.triangulation) }),
    );
  }

  /** As `spline.grid`. */
  async grid<Options extends SplineGridOptions>(
    spline: Spline,
    options: Options,
  ): Promise<GridShape & Results<Float64Array, Options>> {
    const band = resolveBand(options, checkSpline(spline).mesh.bounds);
    const results = await this.#workers.call(
      'grid',
      [this.#referTo(spline), band, derivativesOf(options)],
      this.#delivery(),
    );
    return { ...(results as Results<Float64Array, Options>), ...band.shape };
  }

  /** As `spline.sample`. */
  async sample<Options extends DerivativeOptions = object>(
    spline: Spline,
    xy: ArrayLike<number>,
    options?: Options,
  ): Promise<Sampled<Float64Array, Options>> {
    countQueries(xy, options);
    const queries = this.#copy(checkSpline(spline).mesh.ownQueries(asDoubles(xy)));
    const results = await this.#workers.call(
      'sample',
      [this.#referTo(spline), queries, derivativesOf(options)],
      this.#delivery(),
    );
    return sampled(results as Results<Float64Array, Options>, options);
  }

  /** Ends the workers. Calls under way reject with `'destroyed'`; finished results stay valid. */
  destroy(): void {
    this.#workers.stop(new TrisplineError('destroyed', 'The pool was destroyed.'));
  }

  /** The caller may change an array while the workers read it, so they get a copy. */
  #copy(list: ArrayLike<number>): Float64Array {
    return copyOf(asDoubles(list), this.threads > 1);
  }

  #delivery(isMovable = true): CallOptions {
    return { delivery: this.threads > 1 ? 'shared' : isMovable ? 'moved' : 'copied' };
  }

  #shared<Data>(data: Data): Data {
    return this.threads > 1 ? inSharedMemory(data) : data;
  }

  /** The leader keeps the value for as long as `owner` lives here. */
  #refer<Value>(owner: object, make: () => Value): Reference<Value> {
    const known = this.#ids.get(owner);
    if (known) return { id: known };
    const reference = { id: ++this.#lastId, value: this.#shared(make()) };
    this.#ids.set(owner, reference.id);
    this.#forgotten.register(owner, reference.id);
    return reference;
  }

  #referToMesh(mesh: Triangulation): Reference<Triangulation> {
    return this.#refer(mesh, () => alteredMesh(mesh, {}));
  }

  #referTo({ fit, mesh }: Spline): SplineReference {
    const { description } = fit;
    const surface = this.#refer(fit, () => ({
      description,
      packed: packSurface(fit),
      isGeographic: mesh.isGeographic,
      uses: 0,
    }));
    return { mesh: this.#referToMesh(mesh.triangulation), surface };
  }
}

/** Options may be a whole grid, which is not worth sending. */
const derivativesOf = (options?: DerivativeOptions) => ({
  gradients: !!options?.gradients,
  hessians: !!options?.hessians,
});

/** Starts a pool of workers. An idle pool does not keep a Node process alive. */
export async function createPool(options: PoolOptions = {}): Promise<Pool> {
  checkOptionNames(options, ['threads']);
  const wanted = checkWhole('threads', options.threads ?? Math.min(countCores(), USUAL_THREADS), 1, MAX_THREADS);
  const threads = canShareMemory() ? wanted : 1;
  const workers = new Workers(threads);
  await workers.ready;
  return new Pool(workers, threads);
}
