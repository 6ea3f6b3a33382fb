// Asks which layer or sheet of a file is meant.
import { TrisplineError } from '../index.ts';
import { byId, element } from './dom.ts';
import type { Upload } from './worker/surface-spec.ts';

let uploads = 0;

export const nextUploadId = () => ++uploads;

/** Resolves to the value of the button that closes the dialog, which is empty if the user cancels. */
export function ask(id: string): Promise<string> {
  const dialog = byId<HTMLDialogElement>(id);
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => dialog.addEventListener('close', () => resolve(dialog.returnValue), { once: true }));
}

/** Runs `read`, and again on the part that the user chooses if the file has several. Gives the upload that was read. */
export async function withPart<Result>(upload: Upload, read: (upload: Upload) => Promise<Result>) {
  try {
    return { upload, result: await read(upload) };
  } catch (error) {
    const { option = '', choices } = (error instanceof TrisplineError && error.remedy) || {};
    if (!choices || upload.part) throw error;
    byId('part-title').textContent = `Which ${option} of ${upload.name}?`;
    const buttons = choices.map((name, k) => element('button', { type: 'submit', value: `${k + 1}` }, name));
    byId('part-choices').replaceChildren(...buttons);
    const number = Number(await ask('part'));
    if (!number) throw new TrisplineError('cancelled', 'No part was chosen.');
    const chosen: Upload = { ...upload, id: nextUploadId(), part: { [option]: number } };
    return { upload: chosen, result: await read(chosen) };
  }
}
