import { createLazPerf } from 'laz-perf';
import { type LazPerf, QUIET } from './laz-perf-types.ts';

const EVENTS = ['uncaughtException', 'unhandledRejection'];

export async function loadLazPerf(): Promise<LazPerf> {
  // Its start-up adds handlers to the process, which would overrule the program's own.
  const events: NodeJS.EventEmitter = process;
  const before = EVENTS.flatMap((event) => events.listeners(event));
  const loading = createLazPerf({ ...QUIET });
  for (const event of EVENTS) {
    for (const added of events.listeners(event)) if (!before.includes(added)) events.off(event, added as () => void);
  }
  return loading;
}
