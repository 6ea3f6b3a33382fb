// Names that point to an axis without being one of the usual names, such as Northing_usft or LATITUDE_MID.
import type { Axis } from './angles.ts';
import { folded, isQualified, roleOf, wordsOf } from './names.ts';

export interface AxisName {
  readonly axis: Axis;
  /** An angle is a longitude or latitude, a direction is an easting or northing, and a letter may be either. */
  readonly kind: 'angle' | 'direction' | 'letter';
  /** For a letter, the rest of the name. Its partner has the same, as X_UTM has with Y_UTM. */
  readonly rest?: string;
}

const anyOf = (words: string) => new RegExp(`^(${words.split(/\s+/).map(folded).join('|')})$`);

/** Whole words, in English and the other languages that surveys and spreadsheets often come in. */
const WORDS = [
  [
    'x',
    'angle',
    anyOf(`lon long lng lons longs lond longd xlon xlong glon slon länge laenge längengrad laengengrad lengte
    lengtegraad lengdegrad längd længde długość délka dĺžka pituus pituusaste hosszúság boylam bujur долгота довгота 经度 經度 経度 경도`),
  ],
  [
    'y',
    'angle',
    anyOf(`lat lats latd lati ylat xlat glat slat breite breitengrad breedte breedtegraad breddegrad bredd bredde
    szerokość šířka šírka leveys leveysaste szélesség enlem lintang широта 纬度 緯度 위도`),
  ],
  [
    'x',
    'direction',
    anyOf(`east eastg est este leste ost oost öst øst östlig rechts rw itä wschód восток 东坐标 東坐標 东`),
  ],
  [
    'y',
    'direction',
    anyOf(`north northg nrth nord norte noord norr nordlig hoch hw pohjoinen północ север 北坐标 北坐標 北`),
  ],
] as const;

/** Long words, which are safe to find inside others. */
const STEMS = [
  ['x', 'angle', /longitud|^(gps|dec|dd|geo|wgs)long?$|^long?(dd|deg|dec|wgs)$/],
  ['y', 'angle', /latt?itud|^(gps|dec|dd|geo|wgs)lat$|^lat(dd|deg|dec|wgs)$/],
  ['x', 'direction', /easting|rechtswert|ostwert|^(utm|grid)(e|east)$/],
  ['y', 'direction', /northing|hochwert|nordwert|^(utm|grid)(n|north)$/],
] as const;

/** Symbols for x and y, which count only in their pairs. Geodesy has L and B, or λ and φ. */
const SYMBOLS = [
  ['x', 'y'],
  ['e', 'n'],
  ['l', 'b'],
  ['lambda', 'phi'],
  ['λ', 'φ'],
];

function symbolIn(words: readonly string[]): AxisName | undefined {
  for (const pair of SYMBOLS) {
    const found = words.filter((word) => pair.includes(word));
    if (found.length !== 1) continue;
    const rest = words.map((word) => (word === found[0] ? pair.join('|') : word)).join(' ');
    return { axis: found[0] === pair[0] ? 'x' : 'y', kind: 'letter', rest };
  }
  const [, first, tail, head, last] = /^(?:([xy])(.+)|(.{3,})([xy]))$/.exec(words.join('')) ?? [];
  const rest = tail ?? head;
  return rest && !isQualified([rest]) ? { axis: (first ?? last) as Axis, kind: 'letter', rest } : undefined;
}

/** The axis that a name points to. A word outranks a letter, since some countries call the northing X. */
export function axisNameOf(name: string): AxisName | undefined {
  const words = wordsOf(name);
  const rules = [...WORDS, ...STEMS].filter(([, , pattern]) => words.some((word) => pattern.test(word)));
  const role = roleOf(name);
  const isUsual = role === 'x' || role === 'y';
  if (!isUsual && (role || isQualified(words))) return undefined;
  if (rules.length > 0 && rules.every(([axis]) => axis === rules[0][0])) {
    return { axis: rules[0][0], kind: rules.some(([, kind]) => kind === 'angle') ? 'angle' : 'direction' };
  }
  if (isUsual)
    return { axis: role, ...(/lon|lat|lng/.test(folded(name)) ? { kind: 'angle' } : { kind: 'letter', rest: '' }) };
  return rules.length > 0 ? undefined : symbolIn(words);
}

/** Whether two names make a pair of coordinates. An easting does not go with a latitude. */
export function arePartners(x: AxisName, y: AxisName): boolean {
  if (x.axis !== 'x' || y.axis !== 'y') return false;
  if (x.kind === 'letter' && y.kind === 'letter') return x.rest === y.rest;
  return x.kind === y.kind || x.rest === '' || y.rest === '';
}

/** Whether some two of the names make a pair of coordinates. */
export function namesAxes(names: readonly string[]): boolean {
  const found = names.flatMap((name) => axisNameOf(name) ?? []).slice(0, 100);
  return found.some((x) => found.some((y) => arePartners(x, y)));
}

export const isAngleName = (name: string) => axisNameOf(name)?.kind === 'angle';

/** Whether a name says that its angles count westward or southward, as `Longitude (°W)` does. */
export function countsBackward(name: string): boolean {
  const words = wordsOf(name);
  const has = (...options: string[]) => options.some((option) => words.includes(option));
  // A name such as `Longitude (negative west)` only explains the signs.
  if (!isAngleName(name) || has('neg', 'negative', 'minus') || /[ (=]-/.test(name)) return false;
  return axisNameOf(name)?.axis === 'x'
    ? has('w', 'west') && !has('e', 'east')
    : has('s', 'south') && !has('n', 'north');
}
