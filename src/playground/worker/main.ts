import { TrisplineError } from '../../index.ts';
import { JOBS, type JobName, type Reply } from './jobs.ts';
import type { Report } from './progress.ts';

const post = (reply: Reply, transfer: ArrayBuffer[] = []) => postMessage(reply, { transfer });

function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  else if (typeof value === 'object' && value) for (const member of Object.values(value)) buffersIn(member, found);
  return found;
}

function failure(error: unknown): Reply {
  if (error instanceof TrisplineError) return { code: error.code, message: error.message, remedy: error.remedy };
  const message = error instanceof Error ? error.message : String(error);
  // Browsers report a failed allocation as a RangeError, each in its own words.
  return {
    message: error instanceof RangeError ? `This device may have too little memory for it (${message}).` : message,
  };
}

addEventListener('message', async ({ data }: MessageEvent<{ name: JobName; input: never }>) => {
  try {
    const job: (input: never, report: Report) => unknown = await JOBS[data.name]();
    // The copy is made here and then moved, so that the caches keep their arrays and the page copies nothing.
    const output = structuredClone(await job(data.input, (progress) => post({ progress })));
    post({ output }, [...buffersIn(output)]);
  } catch (error) {
    post(failure(error));
  }
});
