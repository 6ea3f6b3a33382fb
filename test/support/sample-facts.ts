// What the readers find in the public samples. It runs in Node and in a page.
import { readData, readShapes } from '../../src/io/index.ts';

function rangeOf(numbers) {
  const known = [...numbers].filter((number) => !Number.isNaN(number));
  return [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))];
}

/** `files` has the file in base64, by its extension `own`, and of its companions. */
export async function factsOf({ files, own, results, isShapes, options }) {
  const companions = (extension) =>
    files[extension] && new Blob([Uint8Array.from(atob(files[extension]), (byte) => byte.charCodeAt(0))]);
  if (isShapes) {
    const { polygons, lines, epsg } = await readShapes(companions(own), { companions });
    return { polygons: polygons.length, lines: lines.length, epsg };
  }
  const data = await readData(companions(own), { ...options, companions, results: results && companions(results) });
  return {
    points: data.xy.length / 2,
    triangles: data.triangles && data.triangles.length / 3,
    x: rangeOf(data.xy.filter((_, i) => i % 2 === 0)),
    z: rangeOf((data.steps ?? [data.values]).flatMap((values) => [...values])),
    gaps: data.values.filter(Number.isNaN).length,
    steps: data.steps?.length,
    breaklines: data.breaklines?.length,
    epsg: data.epsg,
  };
}
