// "Copy link" and "Copy code".
import { listed } from '../core/text.ts';
import { regionCode, sweepCode } from './code/plots.ts';
import type { Attachment, Code } from './code/program.ts';
import { byId, copyText, download, element, onClick } from './dom.ts';
import { settledSettings } from './form.ts';
import { linkOf } from './links.ts';
import { pick, state } from './state.ts';
import { attempt, showProgress } from './status.ts';
import { cameraOf, labelOf, lookOf, specOf } from './surface/choices.ts';
import { sweepOptionsOf } from './sweep.ts';
import { queues } from './worker-queue.ts';

const CONFIRMATION_MS = 2000;
/** The view's own defaults, which the code need not state. */
const USUAL: Record<string, unknown> = {
  shading: 'value',
  colours: 'auto',
  colourRange: 'data',
  exaggeration: 'auto',
  lighting: 'auto',
  contours: false,
  overlays: [],
  camera: 'fit',
};

const field = () => byId<HTMLTextAreaElement>('shared-text');

/** A browser may refuse a copy that follows slow work, or any on a page that is not served securely. */
function showOutcome(what: string, isCopied: boolean): void {
  byId('shared-title').textContent = isCopied ? `${what} copied` : `Copy this ${what.toLowerCase()}`;
  if (!isCopied) field().select();
}

function present(what: string, text: string, isCopied: boolean, note: string, files: readonly Attachment[] = []) {
  const button = ({ name, content }: Attachment) =>
    element('button', { type: 'button', onclick: () => download(name, content) }, `Download ${name}`);
  Object.assign(field(), { value: text, rows: Math.min(text.split('\n').length + 1, 20), ariaLabel: what });
  byId('shared-note').textContent = note;
  byId('shared-files').replaceChildren(...files.map(button));
  byId('copy-again').onclick = async () => showOutcome(what, await copyText(text));
  byId<HTMLDialogElement>('shared').showModal();
  field().setSelectionRange(0, 0);
  field().scrollTop = 0;
  showOutcome(what, isCopied);
}

/** What is on the stage, but cannot go in a link. */
function leftBehind(): string[] {
  const { tab, data, file, lines, edits, outline, outlineFile } = state;
  const onSurface = [data === 'file' && file?.name, ...Object.values(lines).map(({ name }) => name)];
  if (tab === 'surface')
    return [...onSurface, edits.length > 0 && 'the sites that you edited'].flatMap((is) => is || []);
  return tab === 'region' && outline === 'file' && outlineFile ? [outlineFile.name] : [];
}

async function copyLink(): Promise<void> {
  const link = new URL(linkOf(settledSettings(state)), location.href).href;
  const [isCopied, missing] = [await copyText(link), leftBehind()];
  const note = missing.length > 0 ? `It holds the settings, but not ${listed(missing)}.` : '';
  if (note || !isCopied) return present('Link', link, isCopied, note);
  byId('copy-link').textContent = 'Copied';
  byId('announcer').textContent = 'Link copied';
  setTimeout(() => byId('copy-link').replaceChildren('Copy link'), CONFIRMATION_MS);
}

async function codeOfTab(): Promise<Code> {
  const { tab, outline, outlineFile: file, fillHoles, size, degree } = state;
  if (tab === 'sweep') return sweepCode(sweepOptionsOf(state), pick(state, 'figure', 'against'));
  if (tab === 'region') {
    const { ring } = await queues.region.run('outline', { outline, file, fillHoles }, { isPatient: true });
    return regionCode(ring, size, degree);
  }
  const spec = specOf(state, state.step);
  const { swipe, ...always } = { ...lookOf(state), label: labelOf(state), camera: cameraOf(state) };
  const unusual = Object.entries(always).filter(([name, value]) => String(value) !== String(USUAL[name]));
  const look = { ...Object.fromEntries(unusual), ...(spec.compare && { swipe }) };
  return queues.surface.run('surfaceCode', { spec, look }, { onProgress: showProgress });
}

async function copyCode(): Promise<void> {
  const { text, files, attachments } = await codeOfTab();
  const needs = files.length > 0 ? ` Serve ${listed([...files])} beside the page.` : '';
  const note = `A module for a web page, built with Vite or another bundler, with trispline installed.${needs}`;
  present('Code', text, await copyText(text), note, attachments);
}

export function startSharing(): void {
  onClick('copy-link', copyLink);
  onClick('copy-code', () => attempt('There is no code to copy', copyCode));
}
