import type { ViewLegend } from '../view/index.ts';
import { byId, element } from './dom.ts';

/** Draws a colour scale, or hides it. */
export function showLegend(id: string, legend?: Omit<ViewLegend, 'scale'>): void {
  const box = byId(id);
  const key = JSON.stringify([legend?.label, legend?.range, legend?.table.subarray(0, 4), legend?.table.subarray(-4)]);
  if (box.dataset.key === key) return;
  box.dataset.key = key;
  box.hidden = !legend;
  if (!legend) return;
  const { table, ticks, range, label } = legend;
  const bar = element('canvas', { width: table.length / 4, height: 1 });
  bar.getContext('2d')?.putImageData(new ImageData(Uint8ClampedArray.from(table), bar.width), 0, 0);
  const longest = Math.max(...ticks.map((tick) => tick.label.length));
  const shown = ticks.length * (longest + 1) > 30 ? ticks.filter((_, k) => k % 2 === 0) : ticks;
  const marks = shown.map((tick) => {
    const mark = element('span', {}, tick.label);
    mark.style.left = `${range[1] > range[0] ? (100 * (tick.value - range[0])) / (range[1] - range[0]) : 50}%`;
    return mark;
  });
  box.replaceChildren(element('figcaption', {}, label ?? ''), bar, element('div', {}, ...marks));
}
