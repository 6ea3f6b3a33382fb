// Node cannot run a worker from TypeScript, so where tests run the source, the workers come from the build.
import { builtModule } from './built.ts';

const built = () => builtModule('parallel/threads-node');

export const countCores = () => built().countCores();
export const canShareMemory = () => built().canShareMemory();
export const startThread = (fail) => built().startThread(fail);
