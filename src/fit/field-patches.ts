import { memo } from '../core/memo.ts';
import type { Field } from '../elements/element.ts';
import { ELEMENTS } from '../elements/methods.ts';
import { rescaled } from '../mesh/rescale.ts';
import type { Triangulation } from '../mesh/triangulation.ts';
import type { Patches, PlaceSplit } from '../patches/patches.ts';
import type { FitDescription } from './description.ts';
import { clampAll } from './range.ts';

const placeRescaled = memo(
  (place: PlaceSplit): PlaceSplit =>
    (mesh, t, points) =>
      place(rescaled(mesh), t, points),
);

/** The patches of a field on `mesh`. They are barycentric, so the field's own mesh may be a rescaled or cut copy. */
export function patchesOf(mesh: Triangulation, field: Field, { method, outside }: FitDescription): Patches {
  const patches = ELEMENTS[method].patches(field);
  const { range } = field;
  const isExtended = outside === 'nearest';
  const isRescaled = mesh.units && !field.mesh.units;
  if (!range && !isExtended && !isRescaled) return patches;
  return {
    ...patches,
    range,
    isExtended,
    placeSplit: isRescaled && patches.placeSplit ? placeRescaled(patches.placeSplit) : patches.placeSplit,
    write(t, out) {
      patches.write(t, out);
      clampAll(out, range);
    },
  };
}
