import { linkOf, type Thread } from './link.ts';

export const countCores = () => navigator.hardwareConcurrency || 1;

export const canShareMemory = () => globalThis.crossOriginIsolated === true;

export function startThread(fail: (reason: string) => void): Thread {
  const worker = new Worker(new URL('./worker-browser.ts', import.meta.url), { type: 'module' });
  worker.onerror = ({ message }) => fail(message || 'its script did not load');
  worker.onmessageerror = () => fail('a message could not be read');
  return { ...linkOf(worker), hold() {}, stop: () => worker.terminate() };
}
