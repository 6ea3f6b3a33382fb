// Puts a bundle's declarations in an order that suits gzip, which finds repeats only within 32 kB.
import { parse, walk } from '../syntax.mjs';

/** Pieces of code are alike if they share runs of this many characters. */
const RUN = 6;
/** A run that is in more pieces than this is near at hand in any order. */
const COMMON = 100;
/** Over this many characters, the worth of a run that was written falls by a factor of e. */
const MEMORY = 50_000;

/** Whether a value is the same whenever it is made, and making it changes nothing. */
function isInert(value) {
  let inert = true;
  walk(value, (node, parent) => {
    if (
      /Function/.test(node.type) ||
      (parent?.type === 'PropertyDefinition' && !parent.static && node === parent.value)
    )
      return false;
    const isName = node === parent?.id || (node === parent?.key && !parent.computed);
    const isBuiltIn = parent?.type === 'NewExpression' && /^(\w+\dArray|(Weak)?(Map|Set))$/.test(node.name);
    if (node.type === 'Identifier' && !isName && !isBuiltIn) inert = false;
  });
  return inert;
}

/** Each time, takes the piece that has most in common with what was last written. */
function byLikeness(pieces) {
  const holders = new Map();
  const runsOf = pieces.map((piece, n) => {
    // Local names are chosen later.
    const text = piece.replace(/(?<![\w$.#])[a-z](?![\w$])/g, '_');
    const runs = new Set(Array.from({ length: text.length - RUN + 1 }, (_, at) => text.slice(at, at + RUN)));
    return [...runs].map((run) => {
      if (!holders.has(run)) holders.set(run, { pieces: [], freshness: 0 });
      holders.get(run).pieces.push(n);
      return holders.get(run);
    });
  });
  const shared = runsOf.map((runs) => runs.filter(({ pieces }) => pieces.length > 1 && pieces.length <= COMMON));
  const weightOf = (run) => 1 / (run.pieces.length - 1);
  // A power a little below 1 favours long pieces, which measures best.
  const totals = shared.map((runs) => runs.reduce((sum, run) => sum + weightOf(run), 1) ** 0.85);
  const scores = new Float64Array(pieces.length);
  const ordered = [];
  for (let next = 0, length = 0; ordered.length < pieces.length; ) {
    ordered.push(pieces[next]);
    scores[next] = -Infinity;
    length += pieces[next].length;
    const freshness = Math.exp(length / MEMORY);
    for (const run of shared[next]) {
      for (const n of run.pieces) scores[n] += ((freshness - run.freshness) * weightOf(run)) / totals[n];
      run.freshness = freshness;
    }
    next = scores.reduce((best, score, n) => (score > scores[best] ? n : best), 0);
  }
  return ordered;
}

/** Inert declarations come first, in any order. All that runs as the module loads follows, in the order that it had. */
export function reorder(code) {
  const [inert, running] = [[], []];
  const textOf = ({ start, end }) => code.slice(start, end);
  for (const statement of parse(code).body) {
    if (statement.type === 'FunctionDeclaration') inert.push(textOf(statement));
    else if (statement.type !== 'VariableDeclaration') running.push(`${textOf(statement)};`);
    else
      for (const each of statement.declarations)
        (each.id.type === 'Identifier' && isInert(each) ? inert : running).push(`${statement.kind} ${textOf(each)};`);
  }
  return [...byLikeness(inert), ...running].join('');
}
