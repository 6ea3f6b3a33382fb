import { checkSpline, type Spline } from '../spline.ts';
import { type ContourOptions, checkContourOptions, chooseLevels } from './levels.ts';
import { PieceWalker } from './piece-walker.ts';
import { reliefOf } from './relief.ts';
import { type ContourLine, Segments } from './segments.ts';
import { valueBoundsOf } from './value-bounds.ts';

export interface Contours {
  /** By rising level. */
  readonly lines: readonly ContourLine[];
  /** Between the levels, unless they were listed or the surface is constant. */
  readonly interval?: number;
  /** Anywhere along a line, the spline is within this of the line's level. */
  readonly tolerance: number;
}

/** The outlines of the regions in which a spline is above each level, as joined lines. */
export function contours(spline: Spline, options: ContourOptions = {}): Contours {
  const mesh = checkSpline(spline).mesh.triangulation;
  const { triangles, tolerance: nearness } = mesh;
  checkContourOptions(options);
  const values = valueBoundsOf(mesh, spline.patches);
  const { levels, interval, tolerance } = chooseLevels(options, reliefOf(mesh, spline.patches, values));
  const segments = new Segments();
  const walker = new PieceWalker(spline, values.atVertices, levels, segments);
  for (let t = 0; 3 * t < triangles.length; t++) walker.trace(t);
  // Points are merged at well under the mesh's tolerance, since on a cliff that distance would change the height.
  return { lines: segments.join(nearness / 64), interval, tolerance };
}
