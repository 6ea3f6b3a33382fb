// A region's map on a canvas: its Jacobian in colour, its isolines, its net and the outline.
import { boundsOf } from '../../core/grid.ts';
import type { Fold, RegionNet } from '../../region/index.ts';
import { createRegionMap } from '../../region/index.ts';
import { freshContext } from '../dom.ts';
import type { Settings } from '../settings.ts';
import { jacobianPicture, type Lattice } from './jacobian-picture.ts';

export interface RegionScene {
  readonly ring: Float64Array;
  readonly net?: RegionNet;
  readonly folds?: readonly Fold[];
  readonly layers: Settings['layers'];
}

type Context = CanvasRenderingContext2D;

const [INK, NET, COAST, FOLD] = ['#10283f', '#b0359b', '#ee8434', '#e0242b'];
/** About how many samples a side the map is drawn from. */
const SAMPLES = 110;
const MARGIN = 28;
/** The map keeps clear of the cards along the bottom. */
const CARDS = 36;

/** A function that turns flat coordinates into pixels, north up. */
function framing(ring: Float64Array, { clientWidth, clientHeight }: HTMLCanvasElement) {
  const [xmin, ymin, xmax, ymax] = boundsOf(ring);
  const height = clientHeight - CARDS;
  const scale = Math.min((clientWidth - 2 * MARGIN) / (xmax - xmin), (height - 2 * MARGIN) / (ymax - ymin));
  return (xy: Float64Array) =>
    xy.map((at, n) =>
      n % 2 ? height / 2 - scale * (at - (ymin + ymax) / 2) : clientWidth / 2 + scale * (at - (xmin + xmax) / 2),
    );
}

/** Through `count` points, `stride` apart. A line is stroked alone, since a path that crosses itself is slow. */
function strokeLine(context: Context, xy: Float64Array, first: number, count: number, stride = 1): void {
  context.beginPath();
  for (let k = 0, p = first; k < count; k++, p += stride) context.lineTo(xy[2 * p], xy[2 * p + 1]);
  context.stroke();
}

function strokeLattice(
  context: Context,
  { xy, width, height }: Lattice,
  every: readonly number[],
  colour: string,
  lineWidth: number,
) {
  Object.assign(context, { strokeStyle: colour, lineWidth });
  for (let i = 0; i < width; i += every[0]) strokeLine(context, xy, i, height, width);
  for (let j = 0; j < height; j += every[1]) strokeLine(context, xy, j * width, width);
}

function fillCells(context: Context, lattice: Lattice, ratios: Float64Array): void {
  const xy = lattice.xy.map((at) => at * devicePixelRatio);
  context.putImageData(
    jacobianPicture({ ...lattice, xy }, ratios, [context.canvas.width, context.canvas.height]),
    0,
    0,
  );
}

function dots(
  context: Context,
  xy: Float64Array,
  radius: number,
  fillStyle: string,
  strokeStyle = 'transparent',
): void {
  context.beginPath();
  for (let n = 0; n < xy.length; n += 2) {
    context.moveTo(xy[n] + radius, xy[n + 1]);
    context.arc(xy[n], xy[n + 1], radius, 0, 2 * Math.PI);
  }
  Object.assign(context, { fillStyle, strokeStyle, lineWidth: 1.5 }).fill();
  context.stroke();
}

function drawMap(
  context: Context,
  net: RegionNet,
  { layers }: RegionScene,
  toPixels: (xy: Float64Array) => Float64Array,
) {
  const map = createRegionMap(net);
  const spans = net.size.map((count) => count - net.degree);
  const perSpan = spans.map((count) => Math.max(2, Math.round(SAMPLES / count)));
  const [width, height] = spans.map((count, axis) => count * perSpan[axis] + 1);
  const { xy, jacobians } = map.grid({ width, height });
  const lattice = { xy: toPixels(xy), width, height };
  const hasColour = layers.includes('jacobian');
  const ink = hasColour ? INK : getComputedStyle(context.canvas).color;
  const mean = Math.abs(map.area);
  if (hasColour)
    fillCells(
      context,
      lattice,
      jacobians.map((jacobian) => jacobian / mean),
    );
  if (layers.includes('isolines')) strokeLattice(context, lattice, perSpan, ink, spans[0] > 40 ? 0.4 : 0.6);
  strokeLattice(context, lattice, [width - 1, height - 1], ink, 1.3);
  if (layers.includes('net')) {
    const control = toPixels(net.control);
    strokeLattice(context, { xy: control, width: net.size[0], height: net.size[1] }, [1, 1], NET, 0.6);
    dots(context, control, spans[0] > 40 ? 1 : 1.6, NET);
  }
  const corners = [0, 1].flatMap((u) => [0, 1].flatMap((v) => map.point(u, v)));
  dots(context, toPixels(Float64Array.from(corners)), 4.5, INK, '#fff');
}

export function drawRegion(canvas: HTMLCanvasElement, scene?: RegionScene): void {
  const context = freshContext(canvas);
  if (!scene || canvas.width * canvas.height === 0) return;
  const { ring, net, folds = [], layers } = scene;
  const toPixels = framing(ring, canvas);
  context.lineJoin = 'round';
  if (net) drawMap(context, net, scene, toPixels);
  if (!net || layers.includes('coast')) {
    Object.assign(context, { strokeStyle: COAST, lineWidth: 1 });
    strokeLine(context, toPixels(Float64Array.from([...ring, ring[0], ring[1]])), 0, ring.length / 2 + 1);
  }
  dots(context, toPixels(Float64Array.from(folds.flatMap(({ x, y }) => [x, y]))), 7, 'transparent', FOLD);
}
