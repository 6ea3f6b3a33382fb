import { linkOf } from './link.ts';
import { serve } from './serve.ts';

serve(linkOf(globalThis as unknown as MessagePort));
