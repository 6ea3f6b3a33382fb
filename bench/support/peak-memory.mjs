// For `node --import`: writes the process's peak resident memory, in bytes, to descriptor 3 as it ends.
import { writeSync } from 'node:fs';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) process.on('exit', () => writeSync(3, String(1024 * process.resourceUsage().maxRSS)));
