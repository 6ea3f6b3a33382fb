// The convergence tab: a sweep's plot, and the figures of its finest level.

import { errorText } from '../core/text.ts';
import { TEST_FUNCTIONS } from '../internal.ts';
import type { Sweep } from '../sweep/index.ts';
import { sweepToCsv, sweepToSvg } from '../sweep/index.ts';
import { byId, download, element, onClick } from './dom.ts';
import { pick, type State, state, watch } from './state.ts';
import { attempt, clearError, showNotices, showProgress } from './status.ts';
import { METHOD_NAMES } from './wording.ts';
import { queues } from './worker-queue.ts';

let result: Sweep | undefined;

const plotOf = (sweep: Sweep) => sweepToSvg(sweep, pick(state, 'figure', 'against'));

/** As an image, in which nothing of the user's formula could ever run. */
async function showResult(): Promise<void> {
  if (!result) return;
  const { figure } = state;
  const finest = result.rows.filter(({ level }) => level === result?.rows.at(-1)?.level);
  const rows = finest.map((row) => {
    const cells = [
      row.triangles.toLocaleString('en-US'),
      row.dofs.toLocaleString('en-US'),
      errorText(row[figure]),
      row[`${figure}Order`]?.toFixed(2) ?? '–',
    ];
    const name = element('th', { scope: 'row' }, METHOD_NAMES[row.method][0]);
    return element('tr', {}, name, ...cells.map((text) => element('td', {}, text)));
  });
  byId('sweep-rows').replaceChildren(...rows);
  const plot = byId<HTMLImageElement>('plot');
  plot.src = `data:image/svg+xml,${encodeURIComponent(plotOf(result))}`;
  byId('sweep-result').hidden = false;
  await plot.decode().catch(() => undefined);
}

export function sweepOptionsOf({ target, methods, levels, source }: State) {
  const served = methods.filter((method) => method !== 'lagrange' || source === 'exact');
  return { functions: [target], methods: served, levels, derivatives: source };
}

async function run(): Promise<void> {
  const options = sweepOptionsOf(state);
  clearError();
  showNotices([]);
  byId('sweep-result').classList.add('is-stale');
  if (options.methods.length === 0) {
    queues.sweep.cancel();
    throw new Error('Tick at least one method. Lagrange needs exact derivatives.');
  }
  result = await queues.sweep.run('sweep', options, { onProgress: showProgress });
  showNotices(result.notices);
  byId('sweep-result').classList.remove('is-stale');
  await showResult();
}

export function startSweep(): void {
  const failure = 'The sweep could not be run';
  byId('function-names').append(...Object.keys(TEST_FUNCTIONS).map((name) => new Option(name)));
  watch(
    (state) => state.tab === 'sweep' && pick(state, 'target', 'methods', 'levels', 'source'),
    (isOpen) => isOpen && attempt(failure, run),
  );
  watch(
    (state) => pick(state, 'figure', 'against'),
    () => result && attempt(failure, showResult),
  );
  onClick('save-plot', () => result && download('sweep.svg', plotOf(result)));
  onClick('save-table', () => result && download('sweep.csv', sweepToCsv(result)));
}
