// New values on their way to a view. The GPU estimates their gradients before the next frame, and the host reads those
// back. That gives the probe, the colours and the camera a whole spline, which the CPU never had to fit.
import { TrisplineError } from '../../core/errors.ts';
import { extremesOf } from '../../core/numbers.ts';
import type { Field } from '../../elements/element.ts';
import { gatherColumn } from '../../fit/data.ts';
import { type Fit, fitSurface } from '../../fit/fit.ts';
import { vertexField } from '../../fit/vertex-field.ts';
import type { Context } from '../../gpu/device/context.ts';
import { handled } from '../../gpu/device/handled.ts';
import { Scratch } from '../../gpu/device/scratch.ts';
import { readNumbers } from '../../gpu/evaluate/read-numbers.ts';
import type { Survey } from '../../gpu/refit/point-rules.ts';
import { type Refitter, RefitterCache } from '../../gpu/refit/refitter.ts';
import { BufferSnapshot, checkNewValues, type NewValues } from '../../gpu/refit/snapshot.ts';
import { extentOf } from '../../mesh/triangulation.ts';
import { checkSpline, Spline } from '../../spline/spline.ts';
import type { Viewpoint } from '../camera/viewpoint.ts';
import { samplerOf } from '../scene/surface-sampler.ts';
import type { ViewChanges, ViewSettings } from '../settings.ts';

/** The values of one call of `set`, and the spline whose points they belong to. */
interface Batch {
  readonly serial: number;
  readonly base: Spline;
  readonly values: { readonly numbers: Float64Array; readonly survey: Survey } | BufferSnapshot;
  /** The CPU's fit, if anyone has needed it. */
  spline?: Spline;
}

export class ValueFeed {
  readonly #viewpoint: Viewpoint;
  #context: Context;
  #scratch: Scratch;
  #refitters: RefitterCache;
  /** The newest values that the viewpoint lacks, and those of them that no frame has asked for yet. */
  #newest?: Batch;
  #waiting?: Batch;
  #fitting?: Promise<void>;
  #serial = 0;
  /** No batch up to this one is to be shown any more. */
  #shown = 0;
  /** The batch whose gradients are on the GPU. */
  #estimated = 0;

  constructor(context: Context, viewpoint: Viewpoint) {
    this.#viewpoint = viewpoint;
    this.#context = context;
    this.#scratch = new Scratch(context);
    this.#refitters = new RefitterCache(context, true);
  }

  get isFitting(): boolean {
    return this.#fitting !== undefined;
  }

  /** Whether the viewpoint has yet to get the last values that were set. */
  get isBehind(): boolean {
    return this.#newest !== undefined;
  }

  /** The viewpoint's settings, with the spline of the newest array of values. That is fitted only if it is read. */
  get settings(): ViewSettings {
    const { settings } = this.#viewpoint;
    const batch = this.#newest;
    if (!batch) return settings;
    return Object.freeze({
      ...settings,
      get spline() {
        return fitOnCpu(batch) ?? settings.spline;
      },
    });
  }

  /** Changes the viewpoint, and keeps any values for the next frame. If it throws, nothing has changed. */
  change(changes: ViewChanges): void {
    if (changes?.values === undefined) {
      this.#viewpoint.change(changes);
      if (changes.spline !== undefined) this.#supersede();
      if (changes.spline === null && !this.#fitting) this.#free();
      return;
    }
    const { values, ...rest } = changes;
    const base = this.#baseFor(rest.spline);
    const checked = checkNewValues(values as NewValues, base);
    const survey = checked instanceof Float64Array ? this.#refitterFor(base, rest)?.survey(checked) : undefined;
    if (checked instanceof Float64Array && !survey) {
      this.change({ ...rest, spline: base.withValues(checked) });
      return;
    }
    this.change(rest);
    this.#dropWaiting();
    this.#newest = this.#waiting = {
      serial: ++this.#serial,
      base,
      values:
        checked instanceof Float64Array
          ? { numbers: checked, survey: survey as Survey }
          : new BufferSnapshot(this.#context, this.#scratch, checked, base),
    };
  }

  /** Gives the viewpoint the newest array of values now, by fitting it on the CPU. A buffer's are not here yet. */
  catchUp(): void {
    const spline = this.#newest && fitOnCpu(this.#newest);
    if (spline) this.change({ spline });
  }

  /** Calls `draw` once the viewpoint has the values that were set so far, and before any later ones are estimated. */
  whenFitted<Result>(draw: () => Promise<Result>): Promise<Result> {
    const batch = this.#waiting;
    if (!batch && !this.#fitting) return draw();
    this.#waiting = undefined;
    const start = async () => {
      try {
        if (batch) await this.#fit(batch);
      } catch (error) {
        // The values are refused, but other settings may have changed too.
        handled(draw());
        throw error;
      }
      return { drawn: handled(draw()) };
    };
    const started = this.#fitting ? this.#fitting.then(start) : start();
    const finish = () => {
      if (this.#fitting === fitting) this.#fitting = undefined;
    };
    const fitting = started.then(finish, finish);
    this.#fitting = fitting;
    return started.then(({ drawn }) => drawn);
  }

  /** Goes on with another device. Values in a buffer are lost with the old one. */
  moveTo(context: Context): void {
    this.catchUp();
    this.destroy();
    this.#context = context;
    this.#scratch = new Scratch(context);
    this.#refitters = new RefitterCache(context, true);
  }

  destroy(): void {
    this.#supersede();
    this.#free();
  }

  #free(): void {
    this.#estimated = 0;
    this.#refitters.clear();
    this.#scratch.destroy();
  }

  #baseFor(given: ViewChanges['spline']): Spline {
    const base = given === undefined ? this.#viewpoint.settings.spline : given;
    if (base !== null) return checkSpline(base);
    throw new TrisplineError('invalid-argument', 'values need a spline, whose points they belong to. Set one too.');
  }

  /** The error shading magnifies the least differences, so it takes its gradients in f64. */
  #refitterFor({ fit }: Spline, { shading = this.#viewpoint.settings.shading }: ViewChanges = {}) {
    return shading === 'error' ? undefined : this.#refitters.for(fit);
  }

  #dropWaiting(): void {
    if (this.#waiting?.values instanceof BufferSnapshot) this.#waiting.values.release();
    this.#waiting = undefined;
  }

  #supersede(): void {
    this.#dropWaiting();
    this.#newest = undefined;
    this.#shown = this.#serial;
  }

  async #fit(batch: Batch): Promise<void> {
    const isWanted = () => batch.serial > this.#shown;
    try {
      const spline = isWanted() ? await this.#splineOf(batch, isWanted) : undefined;
      if (spline && isWanted()) this.#viewpoint.change({ spline });
    } catch (error) {
      if (!isWanted()) return;
      // A view outlives its device, and so do values that the host has.
      const spline = error instanceof TrisplineError && error.code === 'gpu-lost' && fitOnCpu(batch);
      if (!spline) throw error;
      this.#viewpoint.change({ spline });
    } finally {
      if (this.#newest === batch) this.#newest = undefined;
      if (batch.values instanceof BufferSnapshot) batch.values.release();
      if (!this.#viewpoint.settings.spline) this.#free();
    }
  }

  async #splineOf(batch: Batch, isWanted: () => boolean): Promise<Spline | undefined> {
    const { base, values, serial } = batch;
    const refitter = this.#refitterFor(base);
    if (!refitter) return base.withValues(await values.numbers);
    const copying = values instanceof BufferSnapshot ? values.copying : undefined;
    if (refitter.preparing || copying) await Promise.all([refitter.preparing, copying]);
    if (!isWanted()) return undefined;
    const [numbers, gradients] = await Promise.all([values.numbers, this.#estimate(refitter, batch)]);
    if (values instanceof BufferSnapshot && !refitter.survey(numbers)) return base.withValues(numbers);
    const spline = splineFrom(base.fit, numbers, gradients);
    samplerOf(spline).writeOnGpu = (context, store) => {
      if (context !== this.#context || serial !== this.#estimated || !refitter.serves(spline.fit)) return undefined;
      return () => submit(context, (encoder) => refitter.writePatches(encoder, store));
    };
    return spline;
  }

  async #estimate(refitter: Refitter, { base, values, serial }: Batch): Promise<Float32Array> {
    const context = this.#context;
    const gradients = new Float32Array(refitter.gradients ? base.mesh.triangulation.xy.length : 0);
    let read: (() => Promise<void>) | undefined;
    this.#estimated = serial;
    const submitted = context.guard(() =>
      submit(context, (encoder) => {
        if (values instanceof BufferSnapshot) refitter.estimateFromBuffer(encoder, values);
        else refitter.estimate(encoder, values.numbers, values.survey);
        read = refitter.gradients && readNumbers(context, this.#scratch, encoder, refitter.gradients, gradients);
      }),
    );
    await Promise.all([submitted, read?.()]);
    return gradients;
  }
}

function submit({ device }: Context, encode: (encoder: GPUCommandEncoder) => void): void {
  const encoder = device.createCommandEncoder();
  encode(encoder);
  device.queue.submit([encoder.finish()]);
}

function fitOnCpu(batch: Batch): Spline | undefined {
  if (!(batch.values instanceof BufferSnapshot)) batch.spline ??= batch.base.withValues(batch.values.numbers);
  return batch.spline;
}

/** The spline of new values, given the gradients that a `Refitter` estimated for them. */
function splineFrom({ domain, description, mesh, field }: Fit, numbers: Float64Array, scaled: Float32Array): Spline {
  const atSites = gatherColumn({ name: 'values', stride: 1, numbers }, mesh.dataSites, description.duplicates);
  const { values, mesh: fieldMesh } = vertexField(mesh, [atSites], { ...description, method: 'linear' });
  const [low, high] = extremesOf(values);
  const unit = (high - low) / extentOf(fieldMesh.bounds);
  const gradients = new Float64Array(scaled.length);
  for (let i = 0; i < gradients.length; i++) gradients[i] = scaled[i] * unit;
  return new Spline(fitSurface(domain, description, { mesh, field: { ...(field as Field), values, gradients } }));
}
