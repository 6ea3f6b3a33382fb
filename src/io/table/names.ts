/** What a column can supply: coordinates, the value, its first and second derivatives, and its noise. */
export const ROLES = ['x', 'y', 'z', 'dx', 'dy', 'dxx', 'dxy', 'dyy', 'noise'] as const;
export type Role = (typeof ROLES)[number];

const axis = (letter: string, words: string) =>
  new RegExp(`^((utm|point|pos|position|coord|grid)?(${letter}|${words})(coord|coordinate|pos|utm)?)$`);

/** The noise is read only on request, so it has none. */
const USUAL_NAMES: Partial<Record<Role, RegExp>> = {
  x: axis('x', 'e|east|eastings?|lon|long|lng|(decimal)?longitude|longitud|rechtswert|ost|este'),
  y: axis('y', 'n|north|northings?|lat|(decimal)?latitude|latitud|hochwert|nord|norte'),
  z: axis('z', 'f|h|height|elev|elevation|alt|altitude|depth|level|val|value|hohe|hoehe|cota'),
  dx: /^(d[zf]dx|[zf]x|gradx)$/,
  dy: /^(d[zf]dy|[zf]y|grady)$/,
  dxx: /^(d2[zf]dx2|d[zf]dxx|[zf]xx)$/,
  dxy: /^(d2[zf]dxdy|d[zf]dxy|[zf]xy)$/,
  dyy: /^(d2[zf]dy2|d[zf]dyy|[zf]yy)$/,
};

/** A name without its case, accents, spaces and punctuation. */
export function folded(name: string): string {
  return name
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** The role that a name usually stands for, whatever its unit: `Easting (m)` is x. */
export function roleOf(name: string): Role | undefined {
  if (name.length > 80) return undefined;
  const bare = folded(name.replace(/[([].*|[ _/](m|km|ft|feet|metres|meters|deg|degrees|dd|wgs84)$/i, ''));
  return ROLES.find((role) => USUAL_NAMES[role]?.test(bare));
}

export function isIdentifierName(name: string): boolean {
  return /^(|id|fid|objectid|index|no|nr|num|number|pt|point|pointid|station|stationid|row|marker|unnamed0)$/.test(
    folded(name),
  );
}

/** The folded words and numbers of a name: `gpsLat_2` has gps, lat and 2. */
export function wordsOf(name: string): string[] {
  if (name.length > 80) return [];
  const spaced = name.replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return (spaced.match(/[\p{L}\p{M}]+|\p{N}+/gu) ?? []).map(folded);
}

const QUALIFIER =
  /^(d|s|sd|se|std|stdev|dev|sig|sigma|var|err|error|unc|uncertainty|acc|accuracy|rms|res|residual|score|diff|delta|offset|shift|disp|displacement|vel|velocity|speed|rate|wind|current|flux|slope|grad|gradient|component|flag|qc)$/;

/** Whether a name is that of an error or a rate, such as `north_velocity`. A last `d` or `s` is degrees or south. */
export function isQualified(words: readonly string[]): boolean {
  return words.some((word, k) => QUALIFIER.test(word) && (word.length > 1 || k === 0));
}

/** Whether a name holds a word for height, as `Elev_usft` does. */
export function isHeightName(name: string): boolean {
  const words = wordsOf(name);
  return !isQualified(words) && words.some((word) => /^(z|elev|elevation|height|alt|altitude|depth)$/.test(word));
}
