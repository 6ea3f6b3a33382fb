// The tables of docs/convergence.md. Each follows a comment that names it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

const CELLS = [2, 4, 8, 16, 32, 64, 128, 256];
const THEORY = {
  linear: 2,
  'powell-sabin': 3,
  'powell-sabin-12': 3,
  'clough-tocher': 4,
  zhan: 4,
  'goodman-said': 4,
  lagrange: 4,
  argyris: 6,
  wang: 6,
};

/** As printed in sections 5.3 to 5.5, for 2 to 32 cells a side: the largest f - s, and s at (0.4, 0.6). */
const GARCIA = {
  'powell-sabin': ['4.96e-1 9.03e-2 1.42e-2 1.71e-3 1.92e-4', '0.3871 0.4733 0.4672 0.4676 0.4683'],
  'clough-tocher': ['4.99e-1 8.36e-2 3.47e-2 2.02e-2 1.00e-2', '0.3969 0.4496 0.4684 0.4690 0.4681'],
  argyris: ['3.22e-1 4.05e-2 2.64e-3 6.62e-5 1.36e-6', '0.4418 0.4641 0.4681 0.4681 0.4681'],
};
const MIRRORED_FRANKE =
  '0.75 * exp(-((7 - 9*x)^2 + (7 - 9*y)^2) / 4) + 0.75 * exp(-(10 - 9*x)^2 / 49 - (10 - 9*y) / 10)' +
  ' + 0.5 * exp(-((2 - 9*x)^2 + (6 - 9*y)^2) / 4) - 0.2 * exp(-(5 - 9*x)^2 - (2 - 9*y)^2)';
/** As printed in table 1: the largest and the mean error. */
const ZHAN = { 'goodman-said': ['0.045273', '0.004627'], zhan: ['0.042543', '0.004593'] };

const code = (name) => `\`${name}\``;
const errorText = (error) => error.toExponential(2);

function table(headings, rows) {
  const widths = headings.map((_, k) => Math.max(3, ...[headings, ...rows].map((row) => String(row[k]).length)));
  const line = (cells) => `| ${cells.map((cell, k) => String(cell).padEnd(widths[k])).join(' | ')} |\n`;
  return [headings, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('');
}

function elementTables({ rows }) {
  const all = Object.keys(THEORY).map((method) => [method, rows.filter((row) => row.method === method)]);
  const orders = all.map(([method, levels]) => {
    const { maxOrder, meanOrder, rmsOrder, dofs } = levels.at(-1);
    const observed = [maxOrder, meanOrder, rmsOrder].map((order) => order.toFixed(1));
    return [code(method), THEORY[method], ...observed, dofs.toLocaleString('en-US')];
  });
  return {
    errors: table(
      ['Cells a side', ...CELLS],
      all.map(([method, levels]) => [code(method), ...levels.map(({ max }) => errorText(max))]),
    ),
    orders: table(['Method', 'In theory', 'Largest', 'Mean', 'RMS', 'Degrees of freedom'], orders),
  };
}

function garciaTables({ errorMap, interpolateFunction, rectangleMesh }) {
  const cells = CELLS.slice(0, 5);
  const [errors, values] = [[], []];
  for (const [method, printed] of Object.entries(GARCIA)) {
    const splines = cells.map((count) => interpolateFunction(rectangleMesh(count), MIRRORED_FRANKE, { method }));
    const maps = splines.map((spline) => errorMap(spline, MIRRORED_FRANKE, { width: 100, height: 100 }));
    errors.push(
      [code(method), 'printed', ...printed[0].split(' ')],
      ['', 'ours, f - s', ...maps.map((map) => errorText(-Math.min(...map.values)))],
      ['', 'ours, absolute', ...maps.map(({ max }) => errorText(max))],
    );
    values.push(
      [code(method), 'printed', ...printed[1].split(' ')],
      ['', 'ours', ...splines.map((spline) => spline.value(0.4, 0.6).toFixed(6))],
    );
  }
  const headings = ['Method', 'Cells a side', ...cells];
  return { 'garcia-errors': table(headings, errors), 'garcia-values': table(headings, values) };
}

async function zhanTable({ createMesh }, { sweep }, folder) {
  const numbersIn = (name) =>
    readFileSync(join(folder, name), 'utf8')
      .match(/[\d.]+/g)
      .map(Number);
  const mesh = createMesh(numbersIn('whelan36_nodes.csv'), numbersIn('whelan36_delaunay_triangles.csv'));
  const { rows } = await sweep({ mesh, methods: Object.keys(ZHAN), levels: 1, derivatives: 'vertices', width: 25 });
  return table(
    ['Method', 'Largest, printed', 'Ours', 'Mean, printed', 'Ours'],
    rows.map(({ method, max, mean }) => [
      code(method),
      ZHAN[method][0],
      max.toFixed(6),
      ZHAN[method][1],
      mean.toFixed(6),
    ]),
  );
}

/** The page with fresh tables, and its plot, by file name. `dist` is a built library; `data` may have Zhan's sites. */
export async function convergenceDocs(dist, page, data) {
  const load = (path) => import(pathToFileURL(join(dist, path)).href);
  const [library, sweeps] = [await load('index.js'), await load('sweep/index.js')];
  const result = await sweeps.sweep({ levels: CELLS.length });
  const tables = {
    ...elementTables(result),
    ...garciaTables(library),
    zhan: data && (await zhanTable(library, sweeps, data)),
  };
  return {
    'convergence.md': page.replace(
      /(<!-- ([\w-]+) -->\n\n)((?:\|.*\n)*)/g,
      (_, mark, name, old) => mark + (tables[name] || old),
    ),
    'convergence.svg': sweeps.sweepToSvg(result),
  };
}
