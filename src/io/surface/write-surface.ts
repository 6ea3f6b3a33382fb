import { checkChoice, checkOptionNames } from '../../core/arguments.ts';
import { checkEpsg } from '../../core/crs.ts';
import { facetsOf, type TessellateOptions } from '../../spline/facets.ts';
import type { Spline } from '../../spline/spline.ts';
import { concatenate } from '../bytes.ts';
import { glbChunks } from './glb.ts';
import { objChunks } from './obj.ts';

const SURFACE_ENCODERS = { glb: glbChunks, obj: objChunks };

export type SurfaceFormat = 'glb' | 'obj';
export const SURFACE_FORMATS = Object.keys(SURFACE_ENCODERS) as SurfaceFormat[];

/** A spline's facets, and the parts of the file that holds them. */
export async function encodeSurface(spline: Spline, format: SurfaceFormat, options: TessellateOptions, epsg?: number) {
  const surface = facetsOf(spline, options);
  return { surface, chunks: SURFACE_ENCODERS[format](surface, epsg) };
}

/** A spline as the bytes of a 3D model with exact normals, moved to the origin by an offset that the file records. */
export async function writeSurface(
  spline: Spline,
  format: SurfaceFormat,
  options: TessellateOptions & { readonly epsg?: number } = {},
): Promise<Uint8Array<ArrayBuffer>> {
  checkChoice('format', format, SURFACE_FORMATS);
  checkOptionNames(options, ['subdivisions', 'zScale', 'epsg']);
  checkEpsg(options.epsg);
  const { chunks } = await encodeSurface(spline, format, options, options.epsg);
  return concatenate([...chunks]);
}
