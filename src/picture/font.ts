/**
 * A stroke font for ASCII. A point is two base-36 digits, x then y, with y down: capitals run from 0 to c, small
 * letters from 3 to c, and tails reach g. A space lifts the pen, and `~` marks the control point of a parabola.
 */
// biome-ignore format: a table
const STROKES: Record<string, string> = {
  0: '40~8086~8c4c~0c06~0040', 1: '12404c 1c7c', 2: '02~1040~7073~75470c8c', 3: '01~2040~7073~7636~8689~8c4c~1c0b',
  4: '6c600898', 5: '701015~2444~8488~8c4c~1c0b', 6: '7050~0007~0c4c~8c88~8545~1507', 7: '00803c',
  8: '46~1613~1040~7073~7646~0609~0c4c~8c89~8646', 9: '1c3c~8c85~8040~0004~0747~7785',
  A: '0c50ac 2888', B: '000c4c~8c89~8646~7673~704000 0646', C: '91~7050~0006~0c5c~7c9b', D: '000c3c~9c96~903000',
  E: '70000c7c 0666', F: '70000c 0666', G: '91~7050~0006~0c5c~7c9b9656', H: '000c 808c 0686', I: '000c',
  J: '5059~5c2c0c', K: '000c 8007 358c', L: '000c7c', M: '0c0059a0ac', N: '0c008c80',
  O: '50~a0a6~ac5c~0c06~0050', P: '0c0040~8083~874707', Q: '50~a0a6~ac5c~0c06~0050 69ad', R: '0c0040~8083~864606 468c',
  S: '71~6040~0003~0546~8789~8c4c~2c0b', T: '0080 404c', U: '0008~0c4c~8c8880', V: '005ca0', W: '003c629cc0',
  X: '008c 800c', Y: '004680 464c', Z: '00800c8c',
  a: '14~2343~73767c 7747~070a~0c3c~6c79', b: '000c 06~1343~7377~7c4c~1c09', c: '64~5343~0307~0c4c~5c6b',
  d: '707c 76~6333~0307~0c3c~6c79', e: '0777~7343~0307~0c4c~6c7b', f: '5040~20222c 0353',
  g: '737c~7g3g1g 76~6333~0307~0b3b~6b78', h: '000c 06~1343~73767c', i: '030c 0000', j: '232e~2g0g 2020',
  k: '000c 6308 276c', l: '000c', m: '030c 05~1333~63656c 65~7393~c3c5cc', n: '030c 06~1343~73767c',
  o: '43~8387~8c4c~0c07~0343', p: '030g 06~1343~7377~7c4c~1c09', q: '737g 76~6333~0307~0c3c~6c79', r: '030c 07~1343',
  s: '64~5333~0305~0737~686a~6c3c~1c0b', t: '212a~2c4c5c 0353', u: '0309~0c3c~6c79 737c', v: '034c83',
  w: '033c649cc3', x: '037c 730c', y: '034c 833e~2g0g', z: '03730c7c',
  '!': '0008 0c0c', '"': '0003 3033', '#': '301c 705c 0484 0888', $: '72~0004~8689~8c0a 404d', "'": '0003',
  '%': '901c 20~0002~0424~4442~4020 88~686a~6c8c~acaa~a888', '&': '9c~1412~1030~6052~0609~0c3c~7c87',
  '(': '30~0307~0b3e', ')': '00~3337~3b0e', '*': '3036 0165 6105', '+': '0787 434b', ',': '1b0e', '-': '0757',
  '.': '0b0c', '/': '500d', ':': '0405 0b0c', ';': '1415 1b0e', '<': '73077b', '=': '0585 0989', '>': '03770b',
  '?': '01~1030~6063~653638 3c3c', '@': '75~3437~3a79749a~bab6~b060~0007~0d8d', '[': '30000e3e', '\\': '005d',
  ']': '00303e0e', '^': '043064', _: '0e8e', '`': '0022', '{': '40~2023~2707~272b~2e4e', '|': '000e',
  '}': '00~2023~2747~272b~2e0e', '~': '07~2547~6987', '°': '20~4042~4424~0402~0020',
};

export const CAPITAL_HEIGHT = 12;
const LETTER_GAP = 3;
const PARABOLA_STEPS = 6;

/** Straight strokes `[x0, y0, x1, y1, ...]`, one after another, and the width that they span. */
export interface Lettering {
  readonly segments: number[];
  readonly width: number;
}

function trace(stroke: string, left: number, segments: number[]): void {
  let pen: number[] | undefined;
  const point = (digits: string) => [left + Number.parseInt(digits[0], 36), Number.parseInt(digits[1], 36)];
  for (const [, control, end] of stroke.matchAll(/(?:~(\w\w))?(\w\w)/g)) {
    const to = point(end);
    const [from, via] = [pen ?? to, point(control ?? end)];
    const steps = control ? PARABOLA_STEPS : 1;
    for (let step = 1; step <= steps; step++) {
      const t = step / steps;
      const next = to.map((_, axis) => (1 - t) ** 2 * from[axis] + 2 * t * (1 - t) * via[axis] + t * t * to[axis]);
      if (pen) segments.push(...pen, ...next);
      pen = next;
    }
  }
}

export const canLetter = (text: string) => /^[\s!-~°−]*$/.test(text);

/** Sets a line of text for which `canLetter` holds. */
export function letter(text: string): Lettering {
  const segments: number[] = [];
  let left = 0;
  for (const character of text.replaceAll('−', '-')) {
    if (/\s/.test(character)) {
      left += 2 * LETTER_GAP;
      continue;
    }
    const start = segments.length;
    for (const stroke of STROKES[character].split(' ')) trace(stroke, left, segments);
    left = Math.max(...segments.slice(start).filter((_, k) => k % 2 === 0)) + LETTER_GAP;
  }
  return { segments, width: Math.max(0, left - LETTER_GAP) };
}
