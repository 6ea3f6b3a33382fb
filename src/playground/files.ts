// Files that are dropped or chosen. They never leave the device.
import { counted } from '../core/notices.ts';
import type { FileColumn } from '../io/index.ts';
import { byId, element, onClick } from './dom.ts';
import { writeControls } from './form.ts';
import { FRESH_START, state, update, watch } from './state.ts';
import { attempt, clearError, showProgress } from './status.ts';
import type { Lines, Upload } from './worker/surface-spec.ts';
import { queues } from './worker-queue.ts';

let uploads = 0;

/** Triangle's .ele file goes with the points, which may be open already. Every other file stands alone. */
function uploadsOf(files: File[]): Upload[] {
  const isNodes = ({ name }: { name: string }) => /\.node$/i.test(name);
  const uploadOf = (file: File, triangles?: File) => ({ id: ++uploads, name: file.name, file, triangles });
  const triangles = files.find(({ name }) => /\.ele$/i.test(name));
  const others = files.filter((file) => file !== triangles);
  const owner = others.find(isNodes) ?? others[0];
  if (owner) return others.map((file) => uploadOf(file, file === owner ? triangles : undefined));
  return files.map((file) => (state.file && isNodes(state.file) ? uploadOf(state.file.file, file) : uploadOf(file)));
}

function askForRole(name: string, polygons: number, lines: number): Promise<string> {
  const dialog = byId<HTMLDialogElement>('role');
  const held = [polygons && counted(polygons, 'polygon'), lines && counted(lines, 'line')].filter(Boolean);
  byId('role-text').textContent = `${name} holds ${held.join(' and ')}.`;
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener('close', () => resolve(dialog.returnValue), { once: true }));
}

function useAsData(file: Upload): void {
  // A link's settings wait for the file that they were made for.
  const isAwaited = state.data === 'file' && !state.file && !file.isSpline;
  // A flat mesh has nothing to show but its triangles.
  const overlays = file.isFlatMesh ? (['triangles'] as const) : state.file?.isFlatMesh ? [] : state.overlays;
  update({ ...(isAwaited ? {} : FRESH_START), tab: 'surface', data: 'file', file, overlays });
}

function useAsOutline(outlineFile: Upload): void {
  update({ tab: 'region', outline: 'file', outlineFile, fillHoles: false });
}

/** A file that cannot be read changes nothing. */
async function open(upload: Upload): Promise<void> {
  if (state.tab === 'region') return useAsOutline(upload);
  const { polygons, lines, ...traits } = await queues.surface.run('inspect', upload, { onProgress: showProgress });
  const role = polygons + lines > 0 ? await askForRole(upload.name, polygons, lines) : 'data';
  if (role === 'data') useAsData({ ...upload, ...traits });
  else if (role === 'outline') useAsOutline(upload);
  else if (role) update({ tab: 'surface', lines: { ...state.lines, [role]: upload } });
}

async function openAll(files: File[]): Promise<void> {
  clearError();
  for (const upload of uploadsOf(files)) await attempt(`${upload.name} could not be opened`, () => open(upload));
}

/** Lists a file's columns in the three choosers. `used` are the numbers of those that were taken unasked. */
export function offerColumns(columns: readonly FileColumn[], used: readonly number[] = []): void {
  const title = ({ number, name }: FileColumn) => name || `Column ${number}`;
  (['x', 'y', 'z'] as const).forEach((role, k) => {
    const taken = !state[role] && columns.find(({ number }) => number === used[k]);
    const options = columns.map(
      (column) => new Option(`${title(column)}: ${column.examples.join(', ')}`, `${column.number}`),
    );
    byId(`column-${role}`).replaceChildren(
      new Option(taken ? `${title(taken)} (automatic)` : 'Choose…', '0'),
      ...options,
    );
    writeControls(role, String(state[role]));
  });
}

function listLines(lines: Lines): void {
  const items = Object.entries(lines).map(([role, { name }]) => {
    const onclick = () =>
      update({ lines: Object.fromEntries(Object.entries(lines).filter(([each]) => each !== role)) });
    const remove = element('button', { type: 'button', className: 'close', ariaLabel: `Remove the ${role}`, onclick });
    return element('li', {}, element('b', {}, role), element('span', {}, name), remove);
  });
  byId('lines').replaceChildren(...items);
  if (items.length > 0) byId<HTMLDetailsElement>('shape').open = true;
}

export function startFiles(): void {
  const chooser = byId<HTMLInputElement>('chooser');
  for (const id of ['open', 'open-data', 'open-lines', 'open-outline']) onClick(id, () => chooser.click());
  chooser.addEventListener('change', () => {
    openAll([...(chooser.files ?? [])]);
    chooser.value = '';
  });
  for (const name of ['dragover', 'dragleave', 'drop'] as const) {
    addEventListener(name, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      byId('drop-hint').hidden = name !== 'dragover';
      if (name === 'drop') openAll([...event.dataTransfer.files]);
    });
  }
  watch(({ lines }) => lines, listLines);
}
