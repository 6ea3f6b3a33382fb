// The dimension of S_d^r by another road: Wang's smoothing cofactors, in exact arithmetic modulo a prime.
const PRIME = 67108859;
const reduced = (n) => ((n % PRIME) + PRIME) % PRIME;
const choose2 = (n) => (n * (n - 1)) / 2;

function rankOf(rows) {
  let rank = 0;
  for (let pivot = rows.pop(); pivot; pivot = rows.pop()) {
    const column = pivot.findIndex((entry) => entry !== 0);
    if (column < 0) continue;
    rank++;
    for (const row of rows) {
      const factor = row[column];
      if (factor !== 0)
        for (let c = 0; c < row.length; c++) row[c] = reduced(row[c] * pivot[column] - factor * pivot[c]);
    }
  }
  return rank;
}

/**
 * For whole coordinates and no holes. Across an edge on the line l, the polynomial changes by q l^(r + 1), and round
 * each inner vertex these changes sum to zero. A polynomial here is its values at the nodes (i, j) with i + j <= d.
 */
export function exactDimension({ xy, triangles, neighbours }, d, r) {
  const nodesUpTo = (n) => [...Array(n + 1).keys()].flatMap((i) => Array.from({ length: n + 1 - i }, (_, j) => [i, j]));
  const power = (base, exponent) => (exponent === 0 ? 1 : reduced(base * power(base, exponent - 1)));
  const onBoundary = new Set(triangles.filter((_, h) => neighbours[h] < 0));
  const inner = [...new Set(triangles)].filter((p) => !onBoundary.has(p));
  const edges = Array.from(triangles, (a, h) => [a, triangles[h % 3 === 2 ? h - 2 : h + 1]]).filter(
    ([a, b], h) => neighbours[h] >= 0 && a < b,
  );
  const cofactors = edges.flatMap((edge) => nodesUpTo(d - r - 1).map((monomial) => [...edge, ...monomial]));
  const change = (point, [x, y], [a, b, i, j]) => {
    if (point !== a && point !== b) return 0;
    const line = (xy[2 * b] - xy[2 * a]) * (y - xy[2 * a + 1]) - (xy[2 * b + 1] - xy[2 * a + 1]) * (x - xy[2 * a]);
    return reduced((point === a ? 1 : -1) * power(reduced(line), r + 1) * reduced(power(x, i) * power(y, j)));
  };
  const rows = inner.flatMap((point) =>
    nodesUpTo(d).map((node) => Float64Array.from(cofactors, (cofactor) => change(point, node, cofactor))),
  );
  return choose2(d + 2) + cofactors.length - rankOf(rows);
}
