// Outlines, and the maps onto them.

import { feature } from 'topojson-client';
import { metresPerDegree } from '../../core/crs.ts';
import { counted } from '../../core/notices.ts';
import { TrisplineError } from '../../index.ts';
import { chooseRing, findShapes } from '../../internal.ts';
import { readData } from '../../io/index.ts';
import { parametrize, type RegionProgress, regionToSvg } from '../../region/index.ts';
import { COASTS } from '../region/coasts.ts';
import type { Settings } from '../settings.ts';
import type { Report } from './progress.ts';
import { layerOf } from './read.ts';
import type { Upload } from './surface-spec.ts';

const STAGES: Record<RegionProgress['stage'], string> = {
  corners: 'Choosing corners',
  start: 'Laying out the net',
  convex: 'Untangling',
  certify: 'Proving that it does not fold',
};

function encloses(ring: number[][], [x, y]: number[]): boolean {
  const crossings = ring.slice(1).filter(([bx, by], k) => {
    const [ax, ay] = ring[k];
    return ay > y !== by > y && x < ax + ((y - ay) * (bx - ax)) / (by - ay);
  });
  return crossings.length % 2 === 1;
}

/** In kilometres east and north of a point within it. */
async function coastline({ inland }: { inland: number[] }): Promise<Float64Array> {
  const atlas = JSON.parse((await import('world-atlas/land-50m.json?raw')).default);
  const land: { type: 'MultiPolygon'; arcs: number[][][] } = atlas.objects.land.geometries[0];
  const { geometry } = feature(atlas, land);
  // A continent that crosses the 180th meridian seems to enclose much else, so the shortest ring is the island.
  const rings = geometry.coordinates.map(([ring]) => ring).filter((ring) => encloses(ring, inland));
  const [ring] = rings.sort((a, b) => a.length - b.length);
  const scales = metresPerDegree(inland[1]);
  return Float64Array.from(ring.slice(1).flat(), (degrees, n) => ((degrees - inland[n & 1]) * scales[n & 1]) / 1000);
}

async function ringOfFile(upload: Upload, fillHoles: boolean) {
  const shapes = await findShapes(upload.file, layerOf(upload));
  if (!shapes) return { ring: (await readData(upload.file, { ...layerOf(upload), z: false })).xy, notes: [] };
  const { ring, count, notices } = chooseRing(shapes, { polygon: 'largest', fillHoles });
  const largest = count > 1 ? [`Took the largest of ${counted(count, 'outline')}.`] : [];
  return { ring, notes: [...largest, ...notices.map(({ message }) => message)] };
}

export async function outlineOf(input: Pick<Settings, 'outline' | 'fillHoles'> & { file: Upload | null }) {
  if (input.outline !== 'file') return { ring: await coastline(COASTS[input.outline]), notes: [] };
  if (!input.file)
    throw new TrisplineError('invalid-argument', 'Drop an outline here: GeoJSON, or a table of x and y.');
  return ringOfFile(input.file, input.fillHoles);
}

export function mapRegion(
  { ring, size, degree }: Pick<Settings, 'size' | 'degree'> & { ring: Float64Array },
  report: Report,
) {
  const start = performance.now();
  // Hundreds of nets are tried while corners are chosen. They do not lead to the final net, so they are not shown.
  const onProgress = ({ stage, net }: RegionProgress) =>
    report({ label: STAGES[stage], net: stage === 'corners' ? undefined : net });
  const map = parametrize(ring, { size: [size, size], degree, onProgress });
  const { injective, minJacobian, area, convex, folds, areaError, deviation, mismatch, notices } = map;
  return {
    net: { size: map.size, degree: map.degree, control: map.control },
    verdict: {
      injective,
      minJacobian,
      area,
      convex,
      folds,
      areaError,
      deviation,
      mismatch,
      milliseconds: performance.now() - start,
    },
    notices,
    svg: regionToSvg(map, { outline: ring }),
    json: `${JSON.stringify(map)}\n`,
  };
}
