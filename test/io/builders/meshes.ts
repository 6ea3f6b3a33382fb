// Mesh files, laid out from their specifications. A mesh is { points: [x, y, z][], cells: number[][] }, counted from 0.
import { deflateSync } from 'node:zlib';
import { join, pack } from './bytes.ts';

const lines = (...parts) => `${parts.flat().join('\n')}\n`;
const row = (...words) => words.flat().join(' ');
const endsOf = (cells) => cells.map((_, k) => cells.slice(0, k + 1).flat().length);
const typesOf = ({ cells, types }) => types ?? cells.map(({ length }) => (length === 3 ? 5 : 9));
/** Nodes are numbered with gaps, and downwards. */
export const numberOf = (p) => 1000 - 3 * p;

export const fort14Of = ({ points, cells }, title = 'A bay') =>
  lines(
    title,
    `${cells.length} ${points.length}! NE, NP`,
    points.map((point, p) => row(numberOf(p), point)),
    cells.map((cell, e) => row(e + 1, cell.length, cell.map(numberOf))),
    '0 = open boundaries',
  );

/** Each step has a value for each node, where null is dry. */
export const fort63Of = (steps, isSparse) =>
  lines(
    'A run',
    row(steps.length, steps[0].length, '0.6E+003 10 1'),
    steps.flatMap((values, k) => {
      const rows = values.flatMap((value, p) => (isSparse && value === null ? [] : row(numberOf(p), value ?? -99999)));
      return [row(600 * (k + 1), 10 * (k + 1), isSparse ? [rows.length, '-9.9999E+004'] : []), ...rows];
    }),
  );

export const sms2dmOf = ({ points, cells }) =>
  lines(
    'MESH2D',
    cells.map((cell, e) => row(`E${cell.length}${cell.length % 3 ? 'Q' : 'T'}`, e + 1, cell.map(numberOf), 1)),
    points.map((point, p) => row('ND', numberOf(p), point)),
  );

export const surfaceOf = ({ points, cells }, name = 'Ground', source = '', hidden = []) =>
  `<Surface name="${name}"><SourceData>${source}</SourceData><Definition surfType="TIN"><Pnts>${points
    .map(([x, y, z], p) => `<P id="${numberOf(p)}">${y} ${x} ${z}</P>`)
    .join('\n')}</Pnts><Faces>${cells
    .map((cell, k) => `<F${hidden.includes(k) ? ' i="1"' : ''}>${row(cell.map(numberOf))}</F>`)
    .join('\n')}</Faces></Definition></Surface>`;

export const landXmlOf = (...surfaces) =>
  `<?xml version="1.0"?>\n<!-- A note -->\n<LandXML xmlns="urn:x"><CoordinateSystem epsgCode="3875"/><Surfaces>${surfaces.join('')}</Surfaces></LandXML>`;

export const textStlOf = ({ points, cells }) =>
  lines(
    'solid part',
    cells.flatMap((cell) => [
      'facet normal 0 0 1\n outer loop',
      ...cell.map((p) => row('  vertex', points[p])),
      ' endloop\nendfacet',
    ]),
    'endsolid',
  );

/** Its header starts as that of a text file does, as many do. */
export const binaryStlOf = ({ points, cells }, count = cells.length) =>
  join(
    'solid part'.padEnd(80),
    pack('UInt32', [count]),
    cells.map((cell) => [pack('Float32', [0, 0, 1, ...cell.flatMap((p) => points[p])]), Buffer.alloc(2)]),
  );

/** The mesh has a `heat` at each point. */
export function legacyVtkOf(mesh, { isBinary = false, hasOffsets = false } = {}) {
  const { points, cells, heat } = mesh;
  const array = (type, numbers) => [isBinary ? pack(type, numbers, false) : row(numbers), '\n'];
  const counted = cells.flatMap((cell) => [cell.length, ...cell]);
  return join(
    `# vtk DataFile Version ${hasOffsets ? 5.1 : '3.0'}\n\n${isBinary ? 'BINARY' : 'ASCII'}\nDATASET UNSTRUCTURED_GRID\n`,
    ['FIELD FieldData 1\nTIME 1 1 double\n', array('Float64', [2])],
    [`POINTS ${points.length} double\n`, array('Float64', points.flat())],
    hasOffsets
      ? [
          'METADATA\nINFORMATION 1\nNAME L2_NORM_RANGE LOCATION vtkDataArray\nDATA 2 0 1\n\n',
          [`CELLS ${cells.length + 1} ${cells.flat().length}\n`],
          ['OFFSETS vtktypeint64\n', array('Int64', [0, ...endsOf(cells)])],
          ['CONNECTIVITY vtktypeint32\n', array('Int32', cells.flat())],
        ]
      : [`CELLS ${cells.length} ${counted.length}\n`, array('Int32', counted)],
    [`CELL_TYPES ${cells.length}\n`, array('Int32', typesOf(mesh))],
    heat
      ? [`POINT_DATA ${points.length}\nSCALARS my%20heat float\nLOOKUP_TABLE default\n`, array('Float32', heat)]
      : [],
  );
}

/** `format` is ascii, binary, or raw or base64 for appended data. */
export function vtuOf(
  pieces,
  { format = 'ascii', isCompressed = false, header = 'UInt32', isLittleEndian = true } = {},
) {
  let appended = Buffer.alloc(0);
  function encoded(bytes) {
    const blocks = [];
    for (let at = 0; at < bytes.length; at += 48) blocks.push(deflateSync(bytes.subarray(at, at + 48)));
    const counts = isCompressed
      ? [blocks.length, 48, bytes.length % 48, ...blocks.map((b) => b.length)]
      : [bytes.length];
    const head = pack(header, counts, isLittleEndian);
    const parts = isCompressed ? [head, join(blocks)] : [join(head, bytes)];
    return join(format === 'raw' ? parts : parts.map((part) => part.toString('base64')));
  }
  function array(type, name, numbers, components = 1) {
    const start = `<DataArray type="${type}" Name="${name}" NumberOfComponents="${components}"`;
    const data = format === 'ascii' ? row(numbers) : encoded(pack(type, numbers, isLittleEndian));
    if (format === 'ascii' || format === 'binary') return `${start} format="${format}">\n${data}\n</DataArray>`;
    appended = join(appended, data);
    return `${start} format="appended" offset="${appended.length - data.length}"/>`;
  }
  const body = pieces.map(
    (mesh) => `<Piece NumberOfPoints="${mesh.points.length}" NumberOfCells="${mesh.cells.length}">
      <PointData>${mesh.heat ? array('Float32', 'my heat', mesh.heat) : ''}</PointData>
      <Points>${array('Float64', 'Points', mesh.points.flat(), 3)}</Points>
      <Cells>${array('Int64', 'connectivity', mesh.cells.flat())}${array('Int32', 'offsets', endsOf(mesh.cells))}
      ${array('UInt8', 'types', typesOf(mesh))}</Cells></Piece>`,
  );
  return join(
    `<VTKFile type="UnstructuredGrid" byte_order="${isLittleEndian ? 'Little' : 'Big'}Endian" header_type="${header}"`,
    `${isCompressed ? ' compressor="vtkZLibDataCompressor"' : ''}><UnstructuredGrid>${body.join('')}</UnstructuredGrid>`,
    appended.length > 0 ? [`<AppendedData encoding="${format}">\n _`, appended, '\n</AppendedData>'] : [],
    '</VTKFile>',
  );
}
