// What a front end asks before it draws a figure to a file.
import { Viewpoint } from '../camera/viewpoint.ts';
import type { ViewChanges } from '../settings.ts';

export { missingCharacters } from '#canvas';

/** About the width of a page of A4 or Letter, in CSS pixels. */
const MAP = { width: 800, height: 720 };
const RELIEF = { width: 860, height: 600 };

/** A size that suits a page, less whatever the figure would leave blank. */
export function sizeForPage(changes: ViewChanges): [width: number, height: number] {
  if (changes.mode === '3d') return [RELIEF.width, RELIEF.height];
  const viewpoint = new Viewpoint(MAP);
  viewpoint.change(changes);
  const [width, height] = viewpoint.layout.needed;
  return [Math.min(width + 1, MAP.width), Math.min(height + 1, MAP.height)];
}
