// Binary glTF 2.0, written here because the glTF libraries import Node's modules, which every bundler warns of.
import type { Facets } from '../../spline/facets.ts';
import { utf8 } from '../bytes.ts';

const [FLOAT, UNSIGNED_INT] = [5126, 5125];
const [VERTEX_BUFFER, INDEX_BUFFER] = [34962, 34963];
const [HEADER_BYTES, CHUNK_HEADER_BYTES] = [12, 8];

const MATTE = {
  name: 'matte',
  doubleSided: true,
  pbrMetallicRoughness: { baseColorFactor: [0.6, 0.6, 0.6, 1], metallicFactor: 0, roughnessFactor: 0.7 },
};

const bytesOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView) => new Uint8Array(buffer, byteOffset, byteLength);
const words = (...numbers: number[]) => bytesOf(Uint32Array.from(numbers));

/** glTF has y up and z toward the viewer, so north is -z. */
function upright(list: Float64Array, count: number, sourceOf: (vertex: number) => number): Float32Array {
  const turned = new Float32Array(3 * count);
  for (let vertex = 0; vertex < count; vertex++) {
    const from = 3 * sourceOf(vertex);
    turned[3 * vertex] = list[from];
    turned[3 * vertex + 1] = list[from + 2];
    turned[3 * vertex + 2] = -list[from + 1];
  }
  return turned;
}

function boxOf(positions: Float32Array): { min: number[]; max: number[] } {
  const [min, max] = [Array(3).fill(Infinity), Array(3).fill(-Infinity)];
  for (let i = 0; i < positions.length; i++) {
    min[i % 3] = Math.min(min[i % 3], positions[i]);
    max[i % 3] = Math.max(max[i % 3], positions[i]);
  }
  return { min, max };
}

/** The offset goes in the node's extras: as a translation, viewers would add it in f32 and round the model. */
export function glbChunks({ positions, points, normals, facets, offset, zScale }: Facets, epsg?: number): Uint8Array[] {
  const count = points.length;
  const position = upright(positions, count, (vertex) => points[vertex]);
  const arrays = [position, upright(normals, count, (vertex) => vertex), facets];
  let binaryBytes = 0;
  const bufferViews = arrays.map((array) => {
    const [byteOffset, { byteLength }] = [binaryBytes, array];
    binaryBytes += byteLength;
    return { buffer: 0, byteOffset, byteLength, target: array === facets ? INDEX_BUFFER : VERTEX_BUFFER };
  });
  const json = JSON.stringify({
    asset: { version: '2.0', generator: 'trispline' },
    scene: 0,
    scenes: [{ nodes: [0] }],
    nodes: [{ name: 'surface', mesh: 0, extras: { offset, zScale, epsg } }],
    meshes: [{ name: 'surface', primitives: [{ attributes: { POSITION: 0, NORMAL: 1 }, indices: 2, material: 0 }] }],
    materials: [MATTE],
    accessors: [
      { bufferView: 0, componentType: FLOAT, type: 'VEC3', count, ...boxOf(position) },
      { bufferView: 1, componentType: FLOAT, type: 'VEC3', count },
      { bufferView: 2, componentType: UNSIGNED_INT, type: 'SCALAR', count: facets.length },
    ],
    bufferViews,
    buffers: [{ byteLength: binaryBytes }],
  });
  const text = utf8(json.padEnd(4 * Math.ceil(json.length / 4)));
  const header = [utf8('glTF'), words(2, HEADER_BYTES + 2 * CHUNK_HEADER_BYTES + text.length + binaryBytes)];
  return [...header, words(text.length), utf8('JSON'), text, words(binaryBytes), utf8('BIN\0'), ...arrays.map(bytesOf)];
}
