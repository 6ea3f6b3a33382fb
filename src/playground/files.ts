// Files that are dropped or chosen. They never leave the device.

import { extensionBeside, findResults, isCompanion } from '../core/companion-names.ts';
import { counted } from '../core/notices.ts';
import { byId, element, onClick } from './dom.ts';
import { withoutIntroduction } from './form.ts';
import { ask, nextUploadId, withPart } from './parts.ts';
import { FRESH_START, type State, state, update, watch } from './state.ts';
import { attempt, clearError, showProgress } from './status.ts';
import type { Lines, Upload } from './worker/surface-spec.ts';
import { queues } from './worker-queue.ts';

/** Triangle's .ele file goes with the points, and a world file or the like with its namesake. Either may be open already. */
function uploadsOf(files: File[]): Upload[] {
  const names = files.map(({ name }) => name);
  const isNodes = ({ name }: { name: string }) => /\.node$/i.test(name);
  const isElements = ({ name }: File) => /\.ele$/i.test(name);
  const open = state.file;
  if (open && files.every(({ name }) => isCompanion(name, [open.file.name]))) {
    return [{ ...open, id: nextUploadId(), companions: [...files, ...(open.companions ?? [])] }];
  }
  const owners = files.filter((file) => !isElements(file) && !isCompanion(file.name, names));
  const uploadOf = (file: File, triangles?: File): Upload => {
    const companions = files.filter(({ name }) => extensionBeside(name, file.name) !== undefined);
    return { id: nextUploadId(), name: file.name, file, triangles, companions };
  };
  if (owners.length === 0)
    return files.map((file) => (open && isNodes(open) ? uploadOf(open.file, file) : uploadOf(file)));
  const elements = files.filter(isElements);
  const trianglesOf = (file: File) =>
    elements.length === 1
      ? elements.find(() => file === (owners.find(isNodes) ?? owners[0]))
      : elements.find(({ name }) => extensionBeside(name, file.name) === 'ele');
  return owners.map((file) => uploadOf(file, trianglesOf(file)));
}

/** A model's results go with its mesh, which may be open already. */
function uploadsWithResults(files: File[]): Upload[] {
  const open = files.length === 1 && state.file?.isMesh ? [state.file.file] : [];
  const all = [...open, ...files];
  const pair = findResults(all.map(({ name }) => name));
  const results = files.find(({ name }) => name === pair?.results);
  if (!results) return uploadsOf(files);
  const others = uploadsOf(all.filter((file) => file !== results));
  return others.map((upload) => (upload.name === pair?.mesh ? { ...upload, results } : upload));
}

function askForRole(name: string, polygons: number, lines: number): Promise<string> {
  const held = [polygons && counted(polygons, 'polygon'), lines && counted(lines, 'line')].filter(Boolean);
  byId('role-text').textContent = `${name} holds ${held.join(' and ')}.`;
  return ask('role');
}

function useAsData(file: Upload): void {
  // A link's settings wait for the file that they were made for.
  const isAwaited = state.data === 'file' && !state.file && !file.isSpline;
  const start: Partial<State> = isAwaited ? {} : { ...FRESH_START, ...withoutIntroduction() };
  // A flat mesh has nothing to show but its triangles.
  const kept = state.file?.isFlatMesh ? [] : (start.overlays ?? state.overlays);
  update({ ...start, tab: 'surface', data: 'file', file, overlays: file.isFlatMesh ? ['triangles'] : kept });
}

function useAsOutline(outlineFile: Upload): void {
  update({ tab: 'region', outline: 'file', outlineFile, fillHoles: false });
}

/** Opens some files as one surface. If they cannot be read or joined, nothing changes. */
async function openData([first, ...others]: Upload[]): Promise<void> {
  const name = `${first.name} and ${counted(others.length, 'other file')}`;
  const upload = others.length > 0 ? { ...first, id: nextUploadId(), name, others } : first;
  await attempt(`${upload.name} could not be opened`, async () => {
    const found = await withPart(upload, (each) => queues.surface.run('inspect', each, { onProgress: showProgress }));
    useAsData({ ...found.upload, ...found.result });
  });
}

const withShapes = (upload: Upload) => withPart(upload, (each) => queues.surface.run('countShapes', each));

/** Gives a file of shapes the role that the user chooses. Resolves to the file if it is to be read as data. */
async function assignRole(dropped: Upload): Promise<Upload | undefined> {
  const { upload, result } = await withShapes(dropped);
  const { polygons, lines } = result;
  const role = polygons + lines > 0 ? await askForRole(upload.name, polygons, lines) : 'data';
  if (role === 'outline') useAsOutline(upload);
  else if (role && role !== 'data') update({ tab: 'surface', lines: { ...state.lines, [role]: upload } });
  return role === 'data' ? upload : undefined;
}

async function openAll(files: File[]): Promise<void> {
  clearError();
  const data: Upload[] = [];
  const isForRegion = state.tab === 'region';
  for (const upload of uploadsWithResults(files)) {
    await attempt(`${upload.name} could not be opened`, async () => {
      if (isForRegion)
        return useAsOutline(/\.(gpkg|zip)$/i.test(upload.name) ? (await withShapes(upload)).upload : upload);
      const points = await assignRole(upload);
      if (points) data.push(points);
    });
  }
  if (data.length > 0) await openData(data);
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
