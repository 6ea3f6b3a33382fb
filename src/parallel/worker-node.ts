import { parentPort } from 'node:worker_threads';
import { linkOf } from './link.ts';
import { serve } from './serve.ts';

serve(linkOf(parentPort as unknown as MessagePort));
