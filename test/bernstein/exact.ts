// Bernstein-Vandermonde systems solved in rational arithmetic, on the very doubles that the library is given.
// A vector of fractions is { numerators, denominator }, all BigInt.

function fractions(doubles) {
  let shift = 0;
  while (!doubles.every((x) => Number.isInteger(x * 2 ** shift))) shift++;
  return { numerators: doubles.map((x) => BigInt(x * 2 ** shift)), denominator: 1n << BigInt(shift) };
}

const factorial = (n) => (n > 1 ? BigInt(n) * factorial(n - 1) : 1n);

function exponentLists(corners, degree) {
  if (corners === 1) return [[degree]];
  const lists = [];
  for (let first = degree; first >= 0; first--) {
    for (const rest of exponentLists(corners - 1, degree - first)) lists.push([first, ...rest]);
  }
  return lists;
}

/** Bareiss's elimination, in which every division is exact. Returns the solutions times their common denominator. */
function solveWhole(matrix, sides) {
  const size = matrix.length;
  const rows = matrix.map((row, i) => [...row, ...sides.map((side) => side[i])]);
  let denominator = 1n;
  for (let k = 0; k < size; k++) {
    const p = rows.findIndex((row, i) => i >= k && row[k] !== 0n);
    [rows[k], rows[p]] = [rows[p], rows[k]];
    const pivot = rows[k];
    for (const row of rows.slice(k + 1)) {
      for (let j = k + 1; j < row.length; j++) row[j] = (row[j] * pivot[k] - row[k] * pivot[j]) / denominator;
    }
    denominator = pivot[k];
  }
  const solutions = sides.map((_, s) => {
    const x = [];
    for (let i = size - 1; i >= 0; i--) {
      let rest = rows[i][size + s] * denominator;
      for (let j = i + 1; j < size; j++) rest -= rows[i][j] * x[j];
      x[i] = rest / rows[i][i];
    }
    return x;
  });
  return { solutions, denominator };
}

/** Solves for whole-number right-hand sides, at points of the unit simplex. */
function solveAt(points, degree, sides) {
  const exponents = exponentLists(points[0].length + 1, degree);
  const exact = points.map(fractions);
  const matrix = exact.map(({ numerators, denominator }) => {
    const lambda = [numerators.reduce((rest, part) => rest - part, denominator), ...numerators];
    const power = (list) => list.reduce((product, e, k) => product * lambda[k] ** BigInt(e), 1n);
    return exponents.map((list) => list.reduce((rest, e) => rest / factorial(e), factorial(degree)) * power(list));
  });
  const scaled = sides.map((side) => side.map((f, i) => f * exact[i].denominator ** BigInt(degree)));
  return solveWhole(matrix, scaled);
}

/** The exact B-coefficients on the unit simplex, for each list of values. */
export function exactSimplex(points, degree, valueLists) {
  const values = valueLists.map(fractions);
  const sides = values.map(({ numerators }) => numerators);
  const { solutions, denominator } = solveAt(points, degree, sides);
  return solutions.map((numerators, s) => ({ numerators, denominator: denominator * values[s].denominator }));
}

/** The exact tensor-product B-coefficients, one axis after another. */
export function exactTensor(axes, values) {
  let { numerators, denominator } = fractions(values);
  for (const axis of axes) {
    const n = axis.length;
    const lines = Array.from({ length: values.length / n }, (_, line) => numerators.slice(line * n, (line + 1) * n));
    const points = axis.map((x) => [x]);
    const solved = solveAt(points, n - 1, lines);
    // Transposing makes the next axis the fastest, and after the last restores the order.
    numerators = axis.flatMap((_, k) => solved.solutions.map((line) => line[k]));
    denominator *= solved.denominator;
  }
  return { numerators, denominator };
}

/** The paper's measure: the 2-norm of the error over that of the exact coefficients. */
export function relativeError(found, { numerators, denominator }) {
  const scaled = numerators.map((numerator) => (numerator << 200n) / denominator);
  const errors = scaled.map((exact, k) => Number(BigInt(Math.round(found[k] * 2 ** 200)) - exact));
  return Math.hypot(...errors) / Math.hypot(...scaled.map(Number));
}
