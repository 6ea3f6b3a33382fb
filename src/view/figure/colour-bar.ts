import { TABLE_ENTRIES } from '../../picture/colours.ts';
import { outlineOf, type Shape } from '../../picture/drawing.ts';
import { barColour, barPlace, type Legend } from '../../picture/scale.ts';
import { BAR_WIDTH, colourTicks, type Layout, marginFor, TICK, TICK_GAP } from './layout.ts';
import { faded, LEADING } from './pen.ts';

/** The legend, to the right of the box. An end that the surface passes is pointed. */
export function drawColourBar(legend: Legend, { pen, box, texts, barLength, barGap }: Layout): Shape[] {
  const { em } = pen;
  const [left, width] = [Math.round(box[0] + box[2] + barGap), Math.round(BAR_WIDTH * em)];
  const [right, middle] = [left + width, box[1] + box[3] / 2];
  const [below, above] = (legend.beyond ?? [false, false]).map((isPassed) =>
    isPassed ? Math.min(width, barLength / 4) : 0,
  );
  const [top, bottom] = [middle - barLength / 2 + above, middle + barLength / 2 - below];
  const heightOf = (place: number) => bottom - place * (bottom - top);
  const count = legend.steps ? legend.steps.length - 1 : TABLE_ENTRIES / 2;
  const bands = Array.from({ length: count }, (_, n): Shape => {
    // Each reaches under the next, or a reader of the SVG would show seams between them.
    const [foot, head] = [heightOf(n / count), Math.max(top, heightOf((n + 1) / count) - 2)];
    const fill = faded(barColour(legend, n / Math.max(1, count - 1)), 1);
    return { lines: [outlineOf([left, head, width, foot - head])], fill, isCrisp: true };
  });
  const tip = (base: number, length: number, end: number): Shape[] => {
    const corners = [left, base, left + width / 2, base + length, right, base];
    return length ? [{ lines: [corners], fill: faded(barColour(legend, end), 1) }, pen.rule([corners], false)] : [];
  };
  const ticks = colourTicks(legend, pen, barLength);
  const heights = ticks.map(({ value }) => heightOf(barPlace(legend, value)));
  const caption = right + marginFor(pen, ticks, texts.caption.length) - (em * texts.caption.length * LEADING) / 2;
  return [
    ...bands,
    ...tip(bottom, below, 0),
    ...tip(top, -above, 1),
    pen.rule([outlineOf([left, top, width, bottom - top]), ...heights.map((y) => [right, y, right + TICK * em, y])]),
    ...ticks.map(({ label }, n) => pen.text(label, right + TICK_GAP * em, heights[n], { anchor: 0 })),
    ...pen.block(texts.caption, caption, middle, { angle: -Math.PI / 2 }),
  ];
}
