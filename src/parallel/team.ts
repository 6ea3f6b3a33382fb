// Fork and join. The leader runs the library's ordinary code, and at each pass every thread takes runs of items until
// none is left. The leader takes them too, so a helper that is late or busy delays nothing.
import type { Pass, Team } from '../core/passes.ts';
import { applyStencils, fitGradients } from '../derivatives/fitted-gradients.ts';
import { blendAndLimit } from '../derivatives/gradient-limiter.ts';
import { fitQuadratics } from '../derivatives/quadratic.ts';
import { fitQuintics } from '../derivatives/quintic-fit.ts';
import { averageStars, markOvershoot, measureEdges } from '../derivatives/roughness.ts';
import { fitHessians } from '../derivatives/star-hessians.ts';
import { markSuspects } from '../fit/notices/overshoot.ts';
import { insertBlocks } from '../mesh/build/delaunay.ts';
import { binLengths } from '../mesh/build/edge-limit.ts';
import { encloseRuns } from '../mesh/search/box-tree.ts';
import { fillQueries, fillRows, fillTable } from './evaluate.ts';
import type { Link } from './link.ts';
import { inSharedMemory, weigh } from './memory.ts';
import { pairedGradients } from './simd/paired-gradients.ts';

/** A function cannot be sent to a thread, so its place here is. */
const PASSES: readonly Pass<never>[] = [
  insertBlocks,
  fitGradients,
  applyStencils,
  measureEdges,
  averageStars,
  blendAndLimit,
  markOvershoot,
  fitHessians,
  fitQuintics,
  fitQuadratics,
  markSuspects,
  binLengths,
  encloseRuns,
  fillTable,
  fillRows,
  fillQueries,
];

const paired = pairedGradients();
const FASTEST = PASSES.map((pass) => (pass === fitGradients && paired) || pass);

/** More runs balance the load better, and each costs a little to set up. */
const RUNS_PER_THREAD = 8;
const PAGE_BYTES = 4096;
const MIN_TOUCHED_BYTES = 2 ** 22;

/** The counters of a job: runs taken, and runs finished. */
const TAKEN = 0;
const FINISHED = 1;

interface Job {
  readonly pass: number;
  readonly input: unknown;
  readonly count: number;
  readonly runs: number;
  readonly counters: Int32Array;
}

function work({ pass, input, count, runs, counters }: Job): void {
  const start = (run: number) => Math.floor((run * count) / runs);
  for (let run = Atomics.add(counters, TAKEN, 1); run < runs; run = Atomics.add(counters, TAKEN, 1)) {
    FASTEST[pass](input as never, start(run), start(run + 1));
    Atomics.add(counters, FINISHED, 1);
    Atomics.notify(counters, FINISHED);
  }
}

/** If a helper dies in a run, the leader waits for ever. The pool's owner sees the death, and stops them all. */
export function teamOf(helpers: readonly Link[]): Team {
  let turn = 0;
  return {
    allocate(bytes) {
      const buffer = new SharedArrayBuffer(bytes);
      const words = new Int32Array(buffer, 0, Math.floor(bytes / 4));
      if (bytes >= MIN_TOUCHED_BYTES) helpers[turn++ % helpers.length].post(words);
      weigh(words);
      return buffer;
    },
    run(pass, input, count, shortestRun) {
      const runs = Math.min(Math.floor(count / shortestRun), RUNS_PER_THREAD * (helpers.length + 1));
      const counters = new Int32Array(new SharedArrayBuffer(8));
      const job = { pass: PASSES.indexOf(pass), input, count, runs, counters };
      if (job.pass < 0) throw new Error(`${pass.name} is not among the passes.`);
      const sent = inSharedMemory(job);
      for (const helper of helpers.slice(0, runs - 1)) helper.post(sent);
      work(job);
      for (let done = Atomics.load(counters, FINISHED); done < runs; done = Atomics.load(counters, FINISHED)) {
        Atomics.wait(counters, FINISHED, done);
      }
    },
  };
}

/**
 * The first write to a page of new memory is slow. So an idle helper goes through them from the far end, with a write
 * that changes nothing, while the leader starts from the near one.
 */
function touchPages(words: Int32Array): void {
  for (let at = words.length - 1; at >= 0; at -= PAGE_BYTES / 4) Atomics.compareExchange(words, at, 0, 0);
}

export function help(leader: Link): void {
  leader.listen((message) => {
    if (message instanceof Int32Array) touchPages(message);
    else work(message as Job);
    weigh(message);
  });
}
