// The map where there is no WebGPU: the colours, light and contours of shaders/view/shade.wgsl, from a grid.

import { TrisplineError } from '../../core/errors.ts';
import { drawPicture, type Picture, shrunk } from '../../picture/picture.ts';
import { entryFinder, paletteOf } from '../../picture/scale.ts';
import { resolveBand } from '../../spline/band.ts';
import { Evaluator } from '../../spline/evaluator.ts';
import { allOutside, sampleBand } from '../../spline/sampling.ts';
import { Viewpoint } from '../camera/viewpoint.ts';
import { bareFrame, svgOf } from '../figure/export.ts';
import { panelOf, sheetOf } from '../render/panel.ts';
import { pixelsOf, type Size } from '../render/target.ts';
import { backgroundOf, type Frame, samplesOf, sunOf, surfaceBox } from '../scene/frame.ts';
import type { SurfaceSampler } from '../scene/surface-sampler.ts';
import type { ViewChanges, ViewSettings } from '../settings.ts';
import { ContourPen } from './contours.ts';
import { lengthOf, smoothstep } from './maths.ts';

type Samples = { values: Float64Array; gradients: Float64Array; hessians?: Float64Array };

/** What a map is painted from. */
export type MapFrame = Pick<Frame, 'projection' | 'look'> & {
  readonly settings: Pick<ViewSettings, 'shading' | 'background'>;
};

const STONE = [204, 201, 196];
const [DARK_INK, PALE_INK] = [
  [18, 20, 28],
  [200, 198, 194],
];
const SHADOW = [0.06, 0.08, 0.2];
const SOFT_LIGHT = 0.36;
const BAND_PIXELS = 2 ** 20;

function drawFrame(frame: Frame, size: Size): Picture {
  const { mode, shading, overlays } = frame.settings;
  const lacking =
    (mode === '3d' && 'The 3D view') ||
    (shading === 'stripes' && 'The stripes shading') ||
    (overlays.length > 0 && 'An overlay');
  if (lacking) throw new TrisplineError('unsupported', `${lacking} needs a WebGPU adapter; a software one will do.`);
  const [width, height] = pixelsOf(size);
  const samples = samplesOf(frame, [width, height]);
  const box = surfaceBox(frame, width, height);
  const fine = paintMap(
    frame,
    frame.samplers[0],
    samples * width,
    samples * height,
    box.map((side) => samples * side),
  );
  const picture = samples > 1 ? shrunk(fine, samples) : fine;
  const panel = panelOf(frame, width, height) ?? sheetOf(frame, 'over', width, height);
  if (panel) drawPicture(picture, panel.picture, panel.left, panel.top);
  return picture;
}

/** What a view of this size would draw, and would tell of itself. */
export function drawOnCpu(size: Size, changes: ViewChanges) {
  const viewpoint = new Viewpoint(size);
  viewpoint.change(changes);
  return {
    get picture() {
      return drawFrame(viewpoint.frame, size);
    },
    toSvg() {
      const { figure } = viewpoint;
      return svgOf(figure, drawFrame(bareFrame(figure), size));
    },
    legend: viewpoint.frame.look.legend,
    camera: viewpoint.camera,
    exaggeration: viewpoint.exaggeration,
  };
}

/** One sampler across a box of the picture, without overlays or legend. */
export function paintMap(
  frame: MapFrame,
  sampler: SurfaceSampler,
  width: number,
  height: number,
  [left, top, across, down]: readonly number[] = [0, 0, width, height],
) {
  const { settings, look, projection } = frame;
  const { mesh, patches } = sampler;
  const { window } = projection;
  const [dx, dy] = [(window[2] - window[0]) / width, (window[3] - window[1]) / height];
  const bounds = [window[0] + dx / 2, window[1] + dy / 2, window[2] - dx / 2, window[3] - dy / 2];
  const data = new Uint8ClampedArray(4 * width * height);
  const background = backgroundOf(settings).map((channel) => 255 * channel);
  const brush = new Brush(frame);
  const pen = new ContourPen(frame, sampler, width / projection.stage.width, [dx, dy]);
  const rows = Math.ceil(BAND_PIXELS / width);
  const [first, end] = [height - top - down, height - top];
  new Uint32Array(data.buffer).fill(new Uint32Array(Uint8ClampedArray.from(background).buffer)[0]);
  for (let bottom = first; bottom < end; bottom += rows) {
    const band = resolveBand({ width, height, bounds, rows: [bottom, Math.min(bottom + rows, end)] }, window);
    const results: Samples = allOutside(width * band.shape.height, {
      gradients: true,
      hessians: settings.shading === 'curvature',
    });
    sampleBand(mesh, new Evaluator(mesh, patches), band, results);
    const { values, gradients, hessians } = results;
    for (let n = 0; n < values.length; n++) {
      const column = n % width;
      const row = height - 1 - bottom - Math.floor(n / width);
      const at = 4 * (row * width + column);
      if (!Number.isNaN(values[n]) && column >= left && column < left + across) {
        const [sx, sy] = [gradients[2 * n], gradients[2 * n + 1]];
        if (hessians) brush.setColour(hessians[3 * n] + hessians[3 * n + 2]);
        else brush.setColour(settings.shading === 'slope' ? lengthOf(sx, sy) : values[n]);
        if (look.interval > 0) {
          const [x, y] = [bounds[0] + (n % width) * dx, bounds[1] + (bottom + Math.floor(n / width)) * dy];
          brush.ink(pen.cover(x, y, values[n], sx, sy));
        }
        if (look.isLit) brush.light(sx, sy);
        for (let k = 0; k < 4; k++) data[at + k] = brush.colour[k];
      }
    }
  }
  return { data, width, height };
}

class Brush {
  readonly colour = new Float64Array(4).fill(255);
  private readonly frame: MapFrame;
  private readonly table: ArrayLike<number>;
  private readonly entryOf: (quantity: number) => number;
  private readonly sun: readonly number[];

  constructor(frame: MapFrame) {
    this.frame = frame;
    const { legend } = frame.look;
    this.table = legend ? paletteOf(legend) : STONE;
    this.entryOf = legend ? entryFinder(legend) : () => 0;
    this.sun = sunOf(frame.projection);
  }

  setColour(quantity: number): void {
    const entry = this.entryOf(quantity);
    for (let k = 0; k < 3; k++) this.colour[k] = this.table[4 * entry + k];
  }

  /** Darkens the colour by a share of the ink. */
  ink(cover: number): void {
    const { colour } = this;
    const darkness = smoothstep(0.16, 0.24, (0.3 * colour[0] + 0.59 * colour[1] + 0.11 * colour[2]) / 255);
    for (let k = 0; k < 3; k++) colour[k] += cover * (PALE_INK[k] + darkness * (DARK_INK[k] - PALE_INK[k]) - colour[k]);
  }

  light(sx: number, sy: number): void {
    const { colour, sun } = this;
    const { scale } = this.frame.projection;
    const [x, y] = [(-sx * scale[2]) / scale[0], (-sy * scale[2]) / scale[1]];
    const z = 1 / lengthOf(1, lengthOf(x, y));
    if (this.frame.look.isSoft) {
      const toSun = ((x * sun[0] + y * sun[1]) * z) / lengthOf(sun[0], sun[1]);
      const strength = this.frame.look.legend ? SOFT_LIGHT : 2 * SOFT_LIGHT;
      for (let k = 0; k < 3; k++) colour[k] += strength * toSun * (toSun < 0 ? colour[k] : 0.5 * 255 - 0.2 * colour[k]);
      return;
    }
    const light =
      (0.62 * Math.max((x * sun[0] + y * sun[1] + sun[2]) * z + 0.15, 0)) / (sun[2] + 0.15) + 0.19 * (1 + z);
    const strength = this.frame.look.legend ? 0.8 : 1;
    for (let k = 0; k < 3; k++) {
      const shadow = colour[k] * (SHADOW[k] + (1 - SHADOW[k]) * Math.min(light, 1));
      const highlight = Math.max(light - 1, 0) * (0.45 * 255 + 0.25 * colour[k]);
      colour[k] += strength * (Math.min(shadow + highlight, 255) - colour[k]);
    }
  }
}
