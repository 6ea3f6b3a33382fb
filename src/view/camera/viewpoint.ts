// All of a view that needs no GPU: its settings, its camera, and what they make of the surface.
import { TrisplineError } from '../../core/errors.ts';
import type { Bounds } from '../../core/grid.ts';
import { clamp } from '../../core/numbers.ts';
import { asFigure } from '../figure/figure.ts';
import { fittedIn, fittingBox, floorAndTop, windowIn } from '../figure/framing.ts';
import { type Layout, layoutOf } from '../figure/layout.ts';
import type { Size } from '../render/target.ts';
import { checkLogScale } from '../scene/colour-scale.ts';
import { errorSampler } from '../scene/error-surface.ts';
import type { Frame } from '../scene/frame.ts';
import { checkDegrees, groundOf } from '../scene/ground.ts';
import { exaggerationOf, lookOf } from '../scene/look.ts';
import { type SurfaceSampler, samplerOf } from '../scene/surface-sampler.ts';
import { checkChanges, DEFAULTS, isFigure, type ViewChanges, type ViewSettings, withDefaults } from '../settings.ts';
import { covering, FIRST_CAMERA, fitted, panned, withinLimits, zoomed } from './camera.ts';
import type { Position } from './controls.ts';
import { pointUnder } from './probe.ts';
import { type Camera, Projection, type Stage, type Vector } from './projection.ts';

/** The surface at one point. */
export interface Probe {
  readonly x: number;
  readonly y: number;
  readonly value: number;
  readonly gradient: readonly [dx: number, dy: number];
  /** With the `'error'` shading: the value less the reference. */
  readonly error?: number;
}

/** What a fitted surface leaves free for the legend, in CSS pixels. */
const LEGEND_ROOM = 100;

function samplersOf({ spline, compare, shading, reference }: ViewSettings): SurfaceSampler[] {
  const splines = spline ? [spline, compare ?? []].flat() : [];
  if (shading !== 'error') return splines.map(samplerOf);
  if (reference !== null) return splines.map((each) => errorSampler(each, reference));
  throw new TrisplineError('invalid-argument', "The 'error' shading needs a reference, such as 'franke' or 'x*y'.");
}

export class Viewpoint {
  settings = DEFAULTS;
  camera = FIRST_CAMERA;
  /** The settings that were given, which outrank the defaults of a figure. */
  private given: Partial<ViewSettings> = {};
  private size: Size;
  private samplers: SurfaceSampler[] = [];
  /** Until someone moves the camera, it keeps the whole surface in view. */
  private isFitted = true;
  /** Bounds that the camera was given. It keeps them in view, whatever else changes, until it is moved or fitted. */
  private bounds?: Bounds;
  private resolved?: Frame;
  private laidOut?: Layout;

  constructor(size: Size) {
    this.size = size;
  }

  get frame(): Frame {
    if (!this.resolved) {
      const { settings, samplers, projection } = this;
      this.resolved = this.isFigure
        ? this.figureSeenBy(projection)
        : { settings, samplers, projection, look: lookOf(settings, samplers, projection.window) };
    }
    return this.resolved;
  }

  /** The frame as a figure, whatever the settings, so that its legend and contours are shapes. */
  get figure(): Frame {
    if (this.isFigure || this.samplers.length === 0) return this.frame;
    return this.figureSeenBy(new Projection(this.isFitted ? this.framed() : this.camera, this.stage));
  }

  /** There must be a spline. */
  get layout(): Layout {
    this.laidOut ??= layoutOf(this.settings, this.size, this.samplers);
    return this.laidOut;
  }

  get exaggeration(): number {
    return exaggerationOf(this.settings, this.samplers[0]);
  }

  get projection(): Projection {
    return this.resolved?.projection ?? new Projection(this.camera, this.stage);
  }

  /** If it throws, nothing has changed. */
  change(changes: ViewChanges): void {
    const { camera, ...rest } = checkChanges(changes);
    const given = { ...this.given, ...rest };
    const settings = withDefaults(given);
    const samplers = samplersOf(settings);
    checkLogScale(settings, samplers);
    checkDegrees(settings, samplers[0]);
    const [before, [old], [sampler]] = [this.settings, this.samplers, samplers];
    this.settings = settings;
    this.given = given;
    this.samplers = samplers;
    this.resolved = this.laidOut = undefined;
    const isElsewhere = old && sampler && !isAlike(old.source ?? old, sampler.source ?? sampler);
    const isReshaped = before.mode !== settings.mode || (before.shading === 'error') !== (settings.shading === 'error');
    const isReframed =
      String(before.padding) !== String(settings.padding) ||
      before.units !== settings.units ||
      [before, settings].some(isFigure);
    if (this.bounds && camera !== 'fit') this.cover(this.bounds);
    else if (camera === 'fit' || isElsewhere || (this.isFitted && (!old || isReshaped || isReframed))) this.fit();
    else if (isReshaped) this.place(this.grounded(this.camera));
    if (typeof camera === 'object') this.aim(camera);
    this.resolved = undefined;
  }

  resize(size: Size): void {
    this.size = size;
    this.resolved = this.laidOut = undefined;
    this.reframe();
  }

  fit(): void {
    this.bounds = undefined;
    const { settings, stage, samplers } = this;
    const margin = settings.legend && stage.width > 5 * LEGEND_ROOM ? LEGEND_ROOM : 0;
    if (this.isFigure) this.place(this.framed());
    else if (samplers[0]) this.place(fitted(this.camera, stage, samplers[0], margin, settings.padding));
    this.isFitted = true;
  }

  pan(rightward: number, downward: number): void {
    const moved = panned(this.projection, rightward, downward);
    const rise =
      (this.samplers[0]?.value(moved.x, moved.y) ?? 0) - (this.samplers[0]?.value(this.camera.x, this.camera.y) ?? 0);
    // Close up, the camera must follow the ground, or it would soon be under it.
    const follows = rise && moved.span < this.samplers[0].extent / 20;
    this.move({ ...moved, z: moved.z + (follows ? rise : 0) });
  }

  turn(bearing: number, pitch: number): void {
    this.move({ ...this.camera, bearing: this.camera.bearing + bearing, pitch: this.camera.pitch + pitch });
  }

  zoom(factor: number, [left, top]: Position = [this.size.width / 2, this.size.height / 2]): void {
    const { projection } = this;
    const seen = projection.stage.is3d ? this.probe(left, top) : undefined;
    const about: Vector = seen
      ? [seen.x, seen.y, seen.error ?? seen.value]
      : projection.fromScene(projection.behind(left, top));
    this.move(zoomed(this.camera, factor, about, this.samplers[0]));
  }

  probe(left: number, top: number): Probe | undefined {
    const { spline, compare, swipe, shading } = this.settings;
    const isRight = compare !== null && left >= swipe * this.size.width;
    const [sampler, probed] = [this.samplers[isRight ? 1 : 0], isRight ? compare : spline];
    const [x, y, width, height] = this.isFigure ? this.layout.box : [left, top, 0, 0];
    const isShown = left >= x && left <= x + width && top >= y && top <= y + height;
    const point = isShown && sampler && pointUnder(this.projection, sampler, left, top);
    if (!point || !probed) return undefined;
    const error = shading === 'error' ? { error: sampler.value(...point) } : {};
    // The spline's own `value` would first index the whole mesh.
    const surface = samplerOf(probed);
    const [, dx, dy] = surface.jet(...point) ?? [0, Number.NaN, Number.NaN];
    const value = clamp(surface.value(...point), ...(probed.patches.range ?? [-Infinity, Infinity]));
    return { x: point[0], y: point[1], value, gradient: [dx, dy], ...error };
  }

  /** The height at which a point is drawn. */
  heightAt(x: number, y: number): number {
    const height = this.samplers[0]?.value(x, y);
    return Number.isFinite(height) ? height : this.camera.z;
  }

  private get isFigure(): boolean {
    return this.samplers.length > 0 && isFigure(this.settings);
  }

  private figureSeenBy(projection: Projection): Frame {
    const { settings, samplers, layout } = this;
    const window = projection.stage.is3d ? (settings.bounds ?? projection.window) : windowIn(projection, layout.box);
    return asFigure({ settings, samplers, projection, look: lookOf(settings, samplers, window) }, layout);
  }

  /** The camera that shows a figure's whole area. */
  private framed(): Camera {
    const { settings, stage, samplers, layout } = this;
    return fittedIn(this.camera, stage, layout.area, floorAndTop(settings, samplers[0]), fittingBox(settings, layout));
  }

  private get stage(): Stage {
    const { settings, size, samplers } = this;
    const { stretch, unit } = groundOf(settings, samplers[0]);
    const exaggeration = this.exaggeration / unit;
    return { width: size.width, height: size.height, is3d: settings.mode === '3d', exaggeration, stretch };
  }

  /** A change of angles alone leaves a fitted camera fitted. A new x or y without a z is put on the surface. */
  private aim({ bounds, ...given }: Exclude<ViewChanges['camera'], 'fit' | undefined>): void {
    if (bounds) this.cover([bounds[0], bounds[1], bounds[2], bounds[3]]);
    const camera = { ...this.camera, ...given };
    const isMoved = 'x' in given || 'y' in given;
    if (isMoved || 'z' in given || 'span' in given)
      this.move(isMoved && !('z' in given) ? this.grounded(camera) : camera);
    else {
      this.place(camera);
      this.reframe();
    }
  }

  private reframe(): void {
    if (this.bounds) this.cover(this.bounds);
    else if (this.isFitted) this.fit();
  }

  private cover(bounds: Bounds): void {
    this.bounds = bounds;
    this.isFitted = false;
    const { camera, stage } = this;
    const isBoxed = this.isFigure && !stage.is3d;
    this.place(
      this.grounded(
        isBoxed ? fittedIn(camera, stage, bounds, [0, 0], this.layout.box) : covering(camera, bounds, stage),
      ),
    );
  }

  private grounded(camera: Camera): Camera {
    return { ...camera, z: this.heightAt(camera.x, camera.y) };
  }

  private move(camera: Camera): void {
    this.bounds = undefined;
    this.place(camera);
    this.isFitted = false;
  }

  private place(camera: Camera): void {
    // A map that follows another must go to every zoom that the other does.
    const isFollowing = this.bounds && this.settings.mode === '2d';
    this.camera = Object.freeze(withinLimits(camera, isFollowing ? undefined : this.samplers[0]));
    this.resolved = undefined;
  }
}

/** Whether two surfaces are of much the same place and size, as after one site is moved. */
function isAlike(a: SurfaceSampler, b: SurfaceSampler): boolean {
  const { bounds } = a.mesh;
  const isBeside = bounds.every(
    (side, n) => Math.abs(side - b.mesh.bounds[n]) <= (bounds[2 + (n % 2)] - bounds[n % 2]) / 2,
  );
  const [[low, high], [otherLow, otherHigh]] = [a.ranges.value, b.ranges.value];
  return isBeside && (a.mesh === b.mesh || (otherLow <= high && low <= otherHigh));
}
