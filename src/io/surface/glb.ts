import type { Facets } from '../../spline/facets.ts';

/** glTF has y up and z toward the viewer, so north is -z. */
function upright(list: Float64Array, count: number, sourceOf: (vertex: number) => number): Float32Array<ArrayBuffer> {
  const turned = new Float32Array(3 * count);
  for (let vertex = 0; vertex < count; vertex++) {
    const from = 3 * sourceOf(vertex);
    turned[3 * vertex] = list[from];
    turned[3 * vertex + 1] = list[from + 2];
    turned[3 * vertex + 2] = -list[from + 1];
  }
  return turned;
}

/** Binary glTF 2.0. The offset goes in the node's extras: as a translation, viewers would add it in f32 and round the model. */
export async function glbChunks(surface: Facets, epsg?: number): Promise<Uint8Array[]> {
  const { Document, WebIO } = await import('@gltf-transform/core');
  const { positions, points, normals, facets, offset, zScale } = surface;
  const document = new Document();
  const buffer = document.createBuffer();
  const vectors = (list: Float64Array, sourceOf: (vertex: number) => number) =>
    document
      .createAccessor('', buffer)
      .setType('VEC3')
      .setArray(upright(list, points.length, sourceOf));
  const position = vectors(positions, (vertex) => points[vertex]);
  const normal = vectors(normals, (vertex) => vertex);
  const material = document
    .createMaterial('matte')
    .setBaseColorFactor([0.6, 0.6, 0.6, 1])
    .setMetallicFactor(0)
    .setRoughnessFactor(0.7)
    .setDoubleSided(true);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', position)
    .setAttribute('NORMAL', normal)
    .setIndices(document.createAccessor('', buffer).setArray(facets))
    .setMaterial(material);
  const mesh = document.createMesh('surface').addPrimitive(primitive);
  const node = document.createNode('surface').setMesh(mesh).setExtras({ offset, zScale, epsg });
  document.getRoot().setDefaultScene(document.createScene().addChild(node));
  return [await new WebIO().writeBinary(document)];
}
