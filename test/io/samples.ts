/** One small mesh in every format: a square of two triangles, with z = 1 + x + 2y. */
export const SQUARE = [
  [0, 0, 1],
  [1, 0, 2],
  [1, 1, 4],
  [0, 1, 3],
];

const lines = (spell) => SQUARE.map(spell).join('\n');

const plyHeader = (format) =>
  `ply\nformat ${format} 1.0\ncomment a "square\nelement vertex 4\nproperty float x\nproperty double y\n` +
  'property short z\nelement face 1\nproperty list uchar int vertex_indices\nproperty uchar red\nend_header\n';

function binaryPly(isLittleEndian) {
  const view = new DataView(new ArrayBuffer(4 * 14 + 18));
  for (const [i, [x, y, z]] of SQUARE.entries()) {
    view.setFloat32(14 * i, x, isLittleEndian);
    view.setFloat64(14 * i + 4, y, isLittleEndian);
    view.setInt16(14 * i + 12, z, isLittleEndian);
    view.setInt32(57 + 4 * i, i, isLittleEndian);
  }
  view.setUint8(56, 4);
  const header = plyHeader(`binary_${isLittleEndian ? 'little' : 'big'}_endian`);
  return Buffer.concat([Buffer.from(header), Buffer.from(view.buffer)]);
}

export const MESHES = {
  obj: `# a square\nmtllib a.mtl\n${lines((row) => `v ${row.join(' ')}`)}\nvn 0 0 1\nf 1//1 2//1 \\\n 3//1\nf -4 -2 -1 # last\n`,
  ply: `${plyHeader('ascii')}${lines((row) => row.join(' '))}\n4 0 1 2 3 255\n`,
  'little-endian ply': binaryPly(true),
  'big-endian ply': binaryPly(false),
  'gmsh 2.2':
    '$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n2 1 "sea"\n$EndPhysicalNames\n' +
    `$Nodes\n4\n${lines((row, i) => `${10 * i + 10} ${row.join(' ')}`)}\n$EndNodes\n` +
    '$Elements\n3\n1 1 2 0 1 10 20\n2 2 2 0 1 10 20 30\n3 2 3 0 1 1 10 30 40\n$EndElements\n',
  'gmsh 4.1':
    '$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Nodes\n2 4 1 4\n0 1 0 1\n1\n0 0 0\n2 1 0 3\n2\n3\n4\n1 0 0\n1 1 0\n0 1 0\n' +
    '$EndNodes\n$Elements\n2 2 1 2\n0 1 15 1\n1 1\n2 1 3 1\n2 1 2 3 4\n$EndElements\n' +
    '$NodeData\n1\n"water level"\n1\n0.0\n3\n0\n1\n4\n4 3\n3 4\n2 2\n1 1\n$EndNodeData\n',
};

export const NODE = `# nodes\n4 2 1 1\n${lines((row, i) => `${i + 1} ${row.join(' ')} 9`)}\n# by hand\n`;
export const ELE = '2 3 0\n1 1 2 3\n2 1 3 4\n';
export const ESRI = 'NCOLS 2\nNROWS 2\nXLLCORNER 10\nYLLCORNER 20\nCELLSIZE 2\nNODATA_value -1\n1 2\n3 -1\n';

export const feature = (type, coordinates, properties = {}) => ({
  type: 'Feature',
  properties,
  geometry: { type, coordinates },
});
export const collection = (features, members = {}) =>
  JSON.stringify({ type: 'FeatureCollection', features, ...members });
