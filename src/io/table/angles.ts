// Degrees, minutes and seconds, and the letters of hemispheres.

export type Axis = 'x' | 'y';

const NUMBER = '(\\d+(?:\\.\\d*)?)';
const ANGLE = new RegExp(
  `^(?:([NSEW]) ?)?([+-]?)${NUMBER}(?:(?: ?[°d:-] ?| )${NUMBER}(?:(?: ?['m:-] ?| )${NUMBER})?)? ?(?:[°'"]|(?<=\\d)[dm])? ?([NSEW])?$`,
  'i',
);

/** Reduces the many marks for degrees, minutes and seconds to one each. */
function plainMarks(text: string): string {
  return text
    .replace(/Â?[°º˚]|deg/gi, '°')
    .replace(/[′’‘´`]/g, "'")
    .replace(/[″”“]|''/g, '"')
    .replace(/(m ?[\d.,]+)s/, '$1"')
    .replace(/[−–]/g, '-')
    .replace(/(?<=\d),(?=\d)/, '.')
    .replace(/\s+/g, ' ')
    .trim();
}

const partsOf = (text: string) => (text.length > 40 ? null : ANGLE.exec(plainMarks(text)));

/** The decimal degrees of text such as `40°06'30"N`, `W 105 18.25`, `-40:06:30` or `33.1S`. */
export function parseAngle(text: string): number | undefined {
  const parts = partsOf(text);
  if (!parts) return undefined;
  const [, before, sign, degrees, minutes, seconds, after] = parts;
  const hasEarlyFraction = (minutes && degrees.includes('.')) || (seconds && minutes.includes('.'));
  // Programs that round the last part write 60 for it.
  const isPastSixty = Number(minutes) > 60 || Number(seconds) > 60 || (minutes && Number(degrees) > 360);
  const letter = before ?? after ?? '';
  if ((before && after) || hasEarlyFraction || isPastSixty || (sign === '-' && /[NE]/i.test(letter))) return undefined;
  const size = Number(degrees) + Number(minutes ?? 0) / 60 + Number(seconds ?? 0) / 3600;
  return sign === '-' || /[SW]/i.test(letter) ? -size : size;
}

/** The axis that an angle's hemisphere belongs to, if it has one. */
export function axisOfAngle(text: string): Axis | undefined {
  const parts = partsOf(text);
  return hemisphereOf(parts?.[1] ?? parts?.[6] ?? '')?.axis;
}

/**
 * Whether text is an angle whatever its column is called. `12:30:45` may be a time, `N12` a label and `33S` a zone.
 * Between tabs, `10 20.5` may be two numbers.
 */
export function isEvidentAngle(text: string, delimiter: string): boolean {
  if (parseAngle(text) === undefined) return false;
  const plain = plainMarks(text);
  if (plain.includes('°')) return true;
  if (axisOfAngle(text)) return /\d[.:'dm ]+\d|-\d+-/.test(plain);
  return delimiter !== '\t' && /^[+-]?\d+( \d\d)? \d\d\.\d+$/.test(plain);
}

/** The axis and sign of a cell such as `S` or `West`. */
export function hemisphereOf(text: string): { axis: Axis; sign: number } | undefined {
  if (!/^([NSEW]|north|south|east|west)$/i.test(text)) return undefined;
  return { axis: /^[NS]/i.test(text) ? 'y' : 'x', sign: /^[SW]/i.test(text) ? -1 : 1 };
}
