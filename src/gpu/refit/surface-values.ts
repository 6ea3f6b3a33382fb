// The values that a surface holds, and their changes, which take effect in the order that they were asked for.
import { TrisplineError } from '../../core/errors.ts';
import type { Spline } from '../../spline/spline.ts';
import type { Context } from '../device/context.ts';
import { handled } from '../device/handled.ts';
import { Scratch } from '../device/scratch.ts';
import { Turns } from '../device/turns.ts';
import type { PatchStore } from '../store/patch-store.ts';
import { type Refitter, RefitterCache } from './refitter.ts';
import { BufferSnapshot, checkNewValues, type NewValues } from './snapshot.ts';

/** The values of one call. The CPU fits them only if it is asked for their spline. */
class Version {
  readonly serial: number;
  #spline: Spline;
  #values?: Float64Array;

  constructor(serial: number, spline: Spline, values?: Float64Array) {
    this.serial = serial;
    this.#spline = spline;
    this.#values = values;
  }

  /** The last spline that was fitted, which has the same points. */
  get newest(): Spline {
    return this.#spline;
  }

  get spline(): Spline {
    if (this.#values) this.#spline = this.#spline.withValues(this.#values);
    this.#values = undefined;
    return this.#spline;
  }
}

/** What the values need of their surface. */
interface Owner {
  /** Throws if no work can be done any more. */
  check(): void;
  /** Uploads a spline, and returns the store that has it. */
  hold(spline: Spline): PatchStore;
  storeToOverwrite(): PatchStore;
}

export class SurfaceValues {
  /** The last spline that was uploaded. It has the present mesh and options, but maybe earlier values. */
  base: Spline;
  readonly #context: Context;
  readonly #owner: Owner;
  readonly #refitters: RefitterCache;
  readonly #scratch: Scratch;
  readonly #turns = new Turns();
  #serial = 0;
  #version: Version;
  /** While calls of `set` are unfinished: the version that they will leave. */
  #upcoming?: Promise<Version>;
  /** Set if an `update` that had to wait has failed, and so had no caller left to tell. */
  #failure?: unknown;

  constructor(context: Context, spline: Spline, owner: Owner) {
    this.#context = context;
    this.#owner = owner;
    this.#refitters = new RefitterCache(context);
    this.#scratch = new Scratch(context);
    this.base = spline;
    this.#version = new Version(0, spline);
  }

  get spline(): Spline {
    return this.#version.spline;
  }

  /** The spline of all the calls made so far, finished or not. */
  latest(): Spline | Promise<Spline> {
    return this.#upcoming?.then(({ spline }) => spline) ?? this.spline;
  }

  /** Starts some work once the changes asked for so far are submitted, and before any later one. Mostly that is now. */
  afterChanges<Result>(start: () => Promise<Result>): Promise<Result> {
    return this.#turns.read((end) => {
      if (this.#failure) throw this.#failure;
      const started = start();
      end();
      return started;
    });
  }

  update(spline: Spline): void {
    const version = new Version(this.#serial + 1, spline);
    if (this.#turns.isIdle) this.#hold(spline);
    else {
      this.#turns.write(async () => {
        try {
          this.#hold(spline);
        } catch (error) {
          this.#failure = error;
        }
      });
    }
    this.#serial++;
    this.#version = version;
    this.#upcoming = undefined;
  }

  /** If it rejects, the surface is as it was. */
  async set(values: NewValues): Promise<void> {
    this.#owner.check();
    const { newest } = this.#version;
    const checked = checkNewValues(values, newest);
    const given =
      checked instanceof Float64Array ? checked : new BufferSnapshot(this.#context, this.#scratch, checked, newest);
    const serial = ++this.#serial;
    const before = this.#upcoming ?? this.#version;
    const done = this.#turns.write((end) => {
      this.#owner.check();
      if (this.#failure) throw this.#failure;
      return given instanceof Float64Array ? this.#fromArray(serial, given, end) : this.#fromBuffer(serial, given, end);
    });
    this.#upcoming = done.catch(() => before);
    try {
      await done;
    } finally {
      if (serial === this.#serial) this.#upcoming = undefined;
      if (given instanceof BufferSnapshot) given.release();
      this.#owner.check();
    }
  }

  destroy(): void {
    this.#refitters.clear();
    this.#scratch.destroy();
  }

  async #fromArray(serial: number, values: Float64Array, end: () => void): Promise<Version> {
    const refitter = this.#refitters.for(this.base.fit);
    const survey = refitter?.survey(values);
    if (!refitter || !survey) return this.#fitOnCpu(serial, values, end);
    if (refitter.preparing) await refitter.preparing;
    const submitted = this.#submit(refitter, (encoder) => refitter.estimate(encoder, values, survey));
    const version = this.#commit(new Version(serial, this.base, values));
    end();
    await submitted;
    return version;
  }

  /** The kernels start at once, and judge the values themselves. The host's copy comes later, and says what they found. */
  async #fromBuffer(serial: number, snapshot: BufferSnapshot, end: () => void): Promise<Version> {
    const { base } = this;
    const refitter = this.#refitters.for(this.base.fit);
    if (!refitter) return this.#fitOnCpu(serial, await snapshot.numbers, end);
    if (refitter.preparing || snapshot.copying) await Promise.all([refitter.preparing, snapshot.copying]);
    const submitted = this.#submit(refitter, (encoder) => refitter.estimateFromBuffer(encoder, snapshot));
    // Under the other rules, new gaps would need a new mesh, and later calls must wait for that.
    const refusesGaps = base.fit.description.missing === 'error';
    if (refusesGaps) end();
    const values = await snapshot.numbers;
    await submitted;
    const version = new Version(serial, base, values);
    if (refitter.survey(values)) return this.#commit(version);
    if (!refusesGaps) return this.#fitOnCpu(serial, values, end);
    // This throws the error that names the point, unless the values are merely too large.
    base.withValues(values);
    throw new TrisplineError('limit-exceeded', 'Values in a buffer must be under 1e37. Scale them down.');
  }

  async #fitOnCpu(serial: number, values: Float64Array, end: () => void): Promise<Version> {
    const spline = this.base.withValues(values);
    const { ready } = this.#hold(spline);
    const version = this.#commit(new Version(serial, spline));
    end();
    await ready;
    return version;
  }

  #submit(refitter: Refitter, estimate: (encoder: GPUCommandEncoder) => void): Promise<unknown> {
    const { device } = this.#context;
    this.#owner.check();
    const store = this.#owner.storeToOverwrite();
    store.patches = { ...store.patches, write: (t, out) => this.spline.patches.write(t, out) };
    const submitted = this.#context.guard(() => {
      const encoder = device.createCommandEncoder();
      estimate(encoder);
      refitter.writePatches(encoder, store);
      device.queue.submit([encoder.finish()]);
    });
    return handled(Promise.all([store.ready, submitted]));
  }

  #hold(spline: Spline): PatchStore {
    this.#owner.check();
    const store = this.#owner.hold(spline);
    this.base = spline;
    this.#failure = undefined;
    this.#refitters.clear(spline.fit);
    return store;
  }

  #commit(version: Version): Version {
    if (version.serial > this.#version.serial) this.#version = version;
    return version;
  }
}
