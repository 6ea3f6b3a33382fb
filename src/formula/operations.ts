/** A step that a formula is reduced to. */
export interface Operation {
  readonly apply: (x: number, y: number, z: number) => number;
  /** The derivative by each argument, as a formula in the arguments x and y and the result r. */
  readonly partials: readonly string[];
}

const operation = (apply: Operation['apply'], ...partials: string[]): Operation => ({ apply, partials });

/** 1 or 0; but what is undefined stays so, rather than choosing a branch in silence. */
const truth = (holds: boolean, x: number, y: number) => (Number.isNaN(x) || Number.isNaN(y) ? NaN : Number(holds));

/** Math.hypot is slow, and needed only where the squares overflow or underflow. */
function hypot(x: number, y: number): number {
  const square = x * x + y * y;
  return square < 1e-290 || square === Infinity ? Math.hypot(x, y) : Math.sqrt(square);
}

/** The operations that a formula calls by name. */
export const FUNCTIONS = {
  sin: operation(Math.sin, 'cos(x)'),
  cos: operation(Math.cos, '-sin(x)'),
  tan: operation(Math.tan, '1 + r^2'),
  asin: operation(Math.asin, '1 / sqrt((1 - x) * (1 + x))'),
  acos: operation(Math.acos, '-1 / sqrt((1 - x) * (1 + x))'),
  atan: operation(Math.atan, '1 / (1 + x^2)'),
  atan2: operation(Math.atan2, 'y / (x^2 + y^2)', '-x / (x^2 + y^2)'),
  sinh: operation(Math.sinh, 'cosh(x)'),
  cosh: operation(Math.cosh, 'sinh(x)'),
  tanh: operation(Math.tanh, '1 - r^2'),
  asinh: operation(Math.asinh, '1 / sqrt(x^2 + 1)'),
  acosh: operation(Math.acosh, '1 / sqrt((x - 1) * (x + 1))'),
  atanh: operation(Math.atanh, '1 / ((1 - x) * (1 + x))'),
  exp: operation(Math.exp, 'r'),
  expm1: operation(Math.expm1, 'exp(x)'),
  log: operation(Math.log, '1 / x'),
  log2: operation(Math.log2, '1 / (x * log(2))'),
  log10: operation(Math.log10, '1 / (x * log(10))'),
  log1p: operation(Math.log1p, '1 / (1 + x)'),
  sqrt: operation(Math.sqrt, '0.5 / r'),
  cbrt: operation(Math.cbrt, '1 / (3 * r^2)'),
  pow: operation((x, y) => x ** y, 'y * x^(y - 1)', 'r == 0 ? 0 : r * log(x)'),
  hypot: operation(hypot, 'cosine(x, r)', 'cosine(y, r)'),
  abs: operation(Math.abs, 'sign(x)'),
  sign: operation(Math.sign, '0'),
  floor: operation(Math.floor, '0'),
  ceil: operation(Math.ceil, '0'),
  round: operation(Math.round, '0'),
  trunc: operation(Math.trunc, '0'),
};

export const OPERATIONS = {
  ...FUNCTIONS,
  '+': operation((x, y) => x + y, '1', '1'),
  '-': operation((x, y) => x - y, '1', '-1'),
  '*': operation((x, y) => x * y, 'y', 'x'),
  '/': operation((x, y) => x / y, '1 / y', '-r / y'),
  '<': operation((x, y) => truth(x < y, x, y), '0', '0'),
  '<=': operation((x, y) => truth(x <= y, x, y), '0', '0'),
  '>': operation((x, y) => truth(x > y, x, y), '0', '0'),
  '>=': operation((x, y) => truth(x >= y, x, y), '0', '0'),
  '==': operation((x, y) => truth(x === y, x, y), '0', '0'),
  '!=': operation((x, y) => truth(x !== y, x, y), '0', '0'),
  /** The conditional. Its derivative is that of the branch taken, so it needs no partials. */
  '?': operation((test, yes, no) => (Number.isNaN(test) ? NaN : test !== 0 ? yes : no)),
  /** The derivative of hypot, x / hypot(x, y). It is 0 at the origin, where the second derivatives stay undefined. */
  cosine: operation((x, y) => (y === 0 ? 0 : x / y), '1 / y', '-r / y'),
};

export type OperationName = keyof typeof OPERATIONS;

/** Functions defined by a formula in their arguments x, y and z. */
export const DEFINITIONS = {
  ln: { arity: 1, formula: 'log(x)' },
  min: { arity: 2, formula: 'x <= y ? x : y' },
  max: { arity: 2, formula: 'x >= y ? x : y' },
  mod: { arity: 2, formula: 'x - y * floor(x / y)' },
  clamp: { arity: 3, formula: 'min(max(x, y), z)' },
};

/** Functions of two arguments that take any more by repetition. */
export const VARIADIC = ['min', 'max', 'hypot'];

export const CONSTANTS = { pi: Math.PI, π: Math.PI, tau: 2 * Math.PI, e: Math.E };
