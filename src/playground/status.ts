// What the page says of its work: progress, errors and notices.
import { type Notice, TrisplineError } from '../index.ts';
import { byId, element, onClick } from './dom.ts';
import { forThePage } from './wording.ts';
import type { Progress } from './worker/progress.ts';

let running = 0;

export const isCancellation = (error: unknown) => error instanceof TrisplineError && error.code === 'cancelled';

export function showProgress({ label, share }: Progress): void {
  const bar = byId<HTMLProgressElement>('progress-bar');
  byId('progress-label').textContent = `${label}…`;
  if (share === undefined) bar.removeAttribute('value');
  else bar.value = share;
}

export function showError(title: string, error: unknown): void {
  if (isCancellation(error)) return;
  byId('error-title').textContent = title;
  // Further lines quote the user's text, and point into it.
  const [first, ...quoted] = forThePage(error instanceof Error ? error : { message: String(error) }).split('\n');
  byId('error-text').textContent = first;
  byId('error-quote').textContent = quoted.join('\n');
  byId('error').hidden = false;
}

export function clearError(): void {
  byId('error').hidden = true;
}

export function showNotices(notices: readonly Pick<Notice, 'message' | 'remedy'>[]): void {
  byId('notice-list').replaceChildren(...notices.map((notice) => element('li', {}, forThePage(notice))));
  byId('notices').hidden = notices.length === 0;
}

function countWork(change: number): void {
  running += change;
  byId('main').ariaBusy = String(running > 0);
  if (running === 0) showProgress({ label: 'Working' });
}

/** Marks the page as busy during some work, and puts its failure in the page under a title. */
export async function attempt(failure: string, work: () => Promise<unknown>): Promise<void> {
  countWork(1);
  try {
    await work();
  } catch (error) {
    showError(failure, error);
  } finally {
    countWork(-1);
  }
}

export function startStatus(): void {
  onClick('close-error', clearError);
  onClick('close-notices', () => showNotices([]));
}
