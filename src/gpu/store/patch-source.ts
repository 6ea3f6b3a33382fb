// The WGSL that depends on a spline's degree and split. Loops are written out, since a shader compiler keeps an
// array that a loop indexes in memory and not in registers.
import { coefficientCount, coefficientIndex, multiIndices } from '../../bernstein/indexing.ts';
import type { Patches } from '../../patches/patches.ts';
import { HEADER, recordLayout, type StoredPatches } from './records.ts';

/**
 * The WGSL that shaders import as `generated/patch`:
 * - `Split`, `loadSplit` and `findPiece` find the piece under a point;
 * - `Net`, `loadNet` and `netJet` evaluate one piece, and `pieceBounds` bounds it;
 * - `Nets`, `holdNets` and `heldJet` evaluate many points of one triangle.
 *
 * Unless it `readsSplits` from the records, the code has the split's points as constants.
 */
export function patchSource(patches: StoredPatches, readsSplits = patches.placeSplit !== undefined): string {
  const layout = recordLayout(patches);
  return [
    `#import patch${patches.blended ? ', blend' : patches.isCompact ? ', view/compact-net' : ''}`,
    '#group patches',
    `const HEADER_LENGTH = ${layout.header}u;`,
    `const PIECE_LENGTH = ${layout.piece}u;`,
    splitSource(patches, readsSplits),
    netSource(patches.isCompact ? 3 : layout.piece, patches),
    polynomialSource(patches),
    boundsSource(patches),
  ].join('\n');
}

/**
 * Statements that fill an array. Arrays are filled in place and passed by pointer for Safari 26, which makes invalid
 * Metal of one built through an alias (WebKit bug 323543), and may miscompile a large one passed by value (323560).
 */
export function fill(array: string, items: string[]): string {
  return items.map((item, n) => `${array}[${n}] = ${item};`).join('\n  ');
}

function splitSource({ split: { points, pieces } }: Patches, readsSplits: boolean): string {
  const pointAt = (n: number) =>
    readsSplits && n >= HEADER.splitPoints
      ? `patches.records[record + ${n >> 2}u].${n % 4 === 0 ? 'xy' : 'zw'}`
      : `vec2f(${points[n]}, ${points[n + 1]})`;
  const lets = Array.from({ length: points.length / 2 }, (_, p) => `let p${p} = ${pointAt(2 * p)};`);
  const maps = pieces.map(([a, b, c]) => `pieceMap(p${a}, p${b}, p${c})`);
  const candidates = pieces.map((_, index) => `locateInPiece(${index}u, (*split)[${index}], barycentric)`);
  return `
alias Split = array<mat3x2f, ${pieces.length}>;

fn loadSplit(record: u32, split: ptr<function, Split>) {
  ${lets.join('\n  ')}
  ${fill('(*split)', maps)}
}

fn findPiece(split: ptr<function, Split>, barycentric: vec2f) -> Piece {
  return ${candidates.reduce((best, next) => `deeper(${best}, ${next})`)};
}`;
}

/** A thread keeps all of a triangle's coefficients in registers if they take no more vec4s than this. */
const MOST_HELD = 12;

/** A net is one piece's coefficients. Choosing among held nets is cheaper than loading one for each node. */
function netSource(length: number, { split, isCompact }: StoredPatches): string {
  const pieceCount = split.pieces.length;
  const fours = (count: number, four: (n: number) => string) => Array.from({ length: count }, (_, n) => four(n));
  const load = (count: number, start: string) => fours(count, (n) => `patches.records[${start} + ${n}u]`);
  const held = pieceCount === 1 || (length * pieceCount <= MOST_HELD && !isCompact) ? pieceCount : 0;
  const choose = (n: number) =>
    fours(held, (p) => `(*nets)[${p * length + n}]`).reduce(
      (rest, four, p) => `select(${rest}, ${four}, piece == ${p}u)`,
    );
  return `
alias Net = array<vec4f, ${length}>;
alias Nets = array<vec4f, ${held * length || 1}>;

fn loadNet(start: u32, net: ptr<function, Net>) {
  ${isCompact ? 'expandNet(start, net);' : fill('(*net)', load(length, 'start'))}
}

fn holdNets(record: u32, nets: ptr<function, Nets>) {
  ${fill('(*nets)', load(held * length, 'pieceStart(record, 0u)'))}
}

fn heldJet(nets: ptr<function, Nets>, piece: u32, start: u32, barycentric: vec2f) -> Jet {
  var net: Net;
  ${held > 0 ? fill('net', fours(length, choose)) : 'loadNet(start, &net);'}
  return netJet(&net, start, barycentric);
}`;
}

/** The least and greatest of a piece's B-coefficients, which bound it. */
function boundsSource({ degree }: Patches): string {
  const numbers = Array.from({ length: coefficientCount(degree) }, (_, n) => `net[${n >> 2}][${n % 4}]`);
  const steps = numbers.map((number) => `range = vec2f(min(range.x, ${number}), max(range.y, ${number}));`);
  return `
fn pieceBounds(start: u32) -> vec2f {
  var net: Net;
  loadNet(start, &net);
  var range = vec2f(${numbers[0]});
  ${steps.slice(1).join('\n  ')}
  return range;
}`;
}

/** De Casteljau's algorithm, in which cD_N is coefficient N at degree D. */
function polynomialSource({ degree, blended }: Patches): string {
  const lines = ['let b = vec3f(1.0 - barycentric.x - barycentric.y, barycentric);'];
  for (let n = 0; n < coefficientCount(degree); n++) lines.push(`let c${degree}_${n} = (*net)[${n >> 2}][${n % 4}];`);
  for (let d = degree - 1; d >= 0; d--) {
    const above = (j: number, k: number) => `c${d + 1}_${coefficientIndex(j, k)}`;
    multiIndices(d).forEach(([, j, k], n) => {
      lines.push(`let c${d}_${n} = b.x * ${above(j, k)} + b.y * ${above(j + 1, k)} + b.z * ${above(j, k + 1)};`);
    });
  }
  const gradient = degree < 1 ? 'vec2f()' : `${degree}.0 * vec2f(c1_1 - c1_0, c1_2 - c1_0)`;
  const second = 'vec3f(c2_0 - 2.0 * c2_1 + c2_3, c2_0 - c2_1 - c2_2 + c2_4, c2_0 - 2.0 * c2_2 + c2_5)';
  const hessian = degree < 2 ? 'vec3f()' : `${degree * (degree - 1)}.0 * ${second}`;
  const jet = `Jet(c0_0, ${gradient}, ${hessian})`;
  return `
fn netJet(net: ptr<function, Net>, start: u32, barycentric: vec2f) -> Jet {
  ${lines.join('\n  ')}
  return ${blended ? `addBlend(${jet}, start, barycentric)` : jet};
}`;
}
