// Moving a site or changing its value, by a drag or in the form.
import { byId, onClick } from '../dom.ts';
import { state, update, watch } from '../state.ts';
import { type Edit, isSampled } from '../worker/surface-spec.ts';
import { specOf } from './choices.ts';
import type { Display } from './display.ts';

interface Site {
  readonly point: number;
  readonly x: number;
  readonly y: number;
  readonly value: number;
}

/** How near the pointer must be to a site, in CSS pixels. */
const REACH = 22;
/** On the map, a drag of this many pixels changes a value by the whole of the colour scale. */
const PIXELS_PER_RANGE = 240;

const field = (name: keyof Site) => byId<HTMLInputElement>(`site-${name}`);

function siteOf({ settings: { spline } }: Display, point: number): Site | undefined {
  if (!spline || !Number.isInteger(point) || point < 0 || point >= (state.summary?.points ?? 0)) return undefined;
  const [x, y] = spline.mesh.xy.subarray(2 * point);
  const value = spline.value(x, y);
  return Number.isNaN(value) ? undefined : { point, x, y, value };
}

/** It looks beside the pointer too, since a site on the boundary may be grabbed from outside. */
function siteNear(display: Display, left: number, top: number): Site | undefined {
  const mesh = display.settings.spline?.mesh;
  const offsets = [0, -REACH / 2, REACH / 2];
  const probes = offsets.flatMap((across) => offsets.map((down) => display.probe(left + across, top + down)));
  const corners = probes.flatMap((probe) => {
    const found = probe && mesh?.locate(probe.x, probe.y);
    return mesh && found && 'triangle' in found
      ? [...mesh.triangles.subarray(3 * found.triangle, 3 * found.triangle + 3)]
      : [];
  });
  const distance = ({ x, y, value }: Site) => {
    const at = display.toScreen(x, y, value);
    return at ? Math.hypot(at[0] - left, at[1] - top) : Infinity;
  };
  const sites = corners.flatMap((point) => siteOf(display, point) ?? []).filter((site) => distance(site) <= REACH);
  return sites.sort((a, b) => distance(a) - distance(b))[0];
}

function change(edit: Edit): void {
  const earlier = state.edits.find(({ point }) => point === edit.point);
  update({ edits: [...state.edits.filter((each) => each !== earlier), { ...earlier, ...edit }] });
}

function valuePerPixel(display: Display, { value }: Site): number {
  const { mode, shading } = display.settings;
  const rise = display.camera.span / display.exaggeration;
  if (mode === '3d' && shading !== 'error')
    return rise / Math.min(byId('surface').clientWidth, byId('surface').clientHeight);
  const [low, high] = (shading === 'value' && display.legend?.range) || [0, Math.abs(value)];
  return (high - low || 1) / PIXELS_PER_RANGE;
}

/** Returns what to do as the pointer moves. */
function beginDrag(display: Display, site: Site, start: PointerEvent): (event: PointerEvent) => void {
  const { point, x, y, value } = site;
  const [left, top] = display.toScreen(x, y, value) ?? [start.offsetX, start.offsetY];
  const perPixel = valuePerPixel(display, site);
  return ({ offsetX, offsetY }) => {
    const [across, down] = [offsetX - start.offsetX, offsetY - start.offsetY];
    if (state.tool === 'value') return change({ point, value: value - down * perPixel });
    const position = display.toData(left + across, top + down, value);
    if (position) change({ point, position });
  };
}

export function startEditing(display: Display): void {
  const canvas = byId('surface');
  let drag: ((event: PointerEvent) => void) | undefined;

  const showChosen = () => {
    const site = siteOf(display, field('point').valueAsNumber - 1);
    const at = site && display.toScreen(site.x, site.y, site.value);
    byId('ring').hidden = !at;
    if (at) byId('ring').style.translate = `${at[0]}px ${at[1]}px`;
    for (const name of ['x', 'y', 'value'] as const) {
      field(name).disabled = !site;
      if (document.activeElement !== field(name)) field(name).value = site ? String(+site[name].toPrecision(9)) : '';
    }
  };
  const choose = (site?: Site) => {
    field('point').value = site ? String(site.point + 1) : '';
    showChosen();
  };
  const siteUnder = (event: PointerEvent) =>
    state.tool === 'camera' ? undefined : siteNear(display, event.offsetX, event.offsetY);

  const press = (event: PointerEvent) => {
    const site = event.button === 0 && event.isPrimary ? siteUnder(event) : undefined;
    if (!site) return;
    event.preventDefault();
    canvas.setPointerCapture(event.pointerId);
    choose(site);
    drag = beginDrag(display, site, event);
  };
  canvas.addEventListener('pointerdown', press, { capture: true });
  canvas.addEventListener('pointermove', (event) => {
    if (drag) drag(event);
    else if (!event.buttons)
      canvas.style.cursor = siteUnder(event) ? (state.tool === 'site' ? 'move' : 'ns-resize') : '';
  });
  canvas.addEventListener('lostpointercapture', () => {
    drag = undefined;
  });

  byId('site').addEventListener('change', ({ target }) => {
    const [point, x, y, value] = (['point', 'x', 'y', 'value'] as const).map((name) => field(name).valueAsNumber);
    if (target === field('point') || Number.isNaN(point + x + y + value)) showChosen();
    else change(target === field('value') ? { point: point - 1, value } : { point: point - 1, position: [x, y] });
  });
  field('point').addEventListener('input', showChosen);
  onClick('undo-edits', () => update({ edits: [] }));
  display.on('frame', showChosen);

  watch(
    (state) => [specOf(state).origin, isSampled(specOf(state))],
    () => {
      update({ edits: [], tool: 'camera' });
      choose();
    },
  );
  watch(
    ({ tool }) => tool,
    (tool) => tool !== 'camera' && update({ overlays: [...new Set(['sites', ...state.overlays] as const)] }),
  );
}
