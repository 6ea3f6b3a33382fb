import { WebIO } from '@gltf-transform/core';
import { validateBytes } from 'gltf-validator';
import { expect } from 'vitest';

/** Passes a GLB through the Khronos validator, and returns its arrays with z up again. */
export async function readGlb(bytes) {
  const { issues } = await validateBytes(new Uint8Array(bytes));
  expect(issues.messages).toEqual([]);
  const [node] = (await new WebIO().readBinary(new Uint8Array(bytes))).getRoot().listNodes();
  const [primitive] = node.getMesh().listPrimitives();
  const vectors = (name) => {
    const flat = primitive.getAttribute(name).getArray();
    return Array.from({ length: flat.length / 3 }, (_, v) => [flat[3 * v], -flat[3 * v + 2], flat[3 * v + 1]]);
  };
  const facets = [...primitive.getIndices().getArray()];
  return { ...node.getExtras(), positions: vectors('POSITION'), normals: vectors('NORMAL'), facets };
}

/** The same from an OBJ, with a vertex for each corner of each face. */
export function readObj(bytes) {
  const lines = new TextDecoder().decode(bytes).split('\n');
  const rows = (key) => lines.filter((line) => line.startsWith(key)).map((line) => line.slice(key.length).split(' '));
  const [points, normals, [offset], [[zScale]]] = ['v ', 'vn ', '# offset ', '# zScale '].map((key) =>
    rows(key).map((row) => row.map(Number)),
  );
  const corners = rows('f ').flatMap((face) => face.map((corner) => corner.split('//')));
  return {
    offset,
    zScale,
    positions: corners.map(([point]) => points[point - 1]),
    normals: corners.map(([, normal]) => normals[normal - 1]),
    facets: [...corners.keys()],
  };
}
