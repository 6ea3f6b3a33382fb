// A worker's side of the pool.
import { TrisplineError } from '../core/errors.ts';
import { lead } from '../core/passes.ts';
import { type Link, linkOf } from './link.ts';
import { buffersIn, inSharedMemory, weigh } from './memory.ts';
import { TASKS, type Tasks } from './tasks.ts';
import { help, teamOf } from './team.ts';

/** The first message to a worker. The leader has a port to each helper, and a helper has one to the leader. */
export interface Welcome {
  readonly isLeader: boolean;
  readonly ports: MessagePort[];
}

export interface Request {
  readonly task: keyof Tasks;
  readonly args: unknown[];
  /** How the result's arrays reach the owner. They may be moved only if the worker keeps none of them. */
  readonly delivery: 'shared' | 'moved' | 'copied';
}

/** A worker answers every message, in order. A copied error loses its class, so ours is sent as its members. */
export interface Reply {
  readonly result?: unknown;
  readonly refusal?: Pick<TrisplineError, 'code' | 'message' | 'remedy'>;
  readonly fault?: unknown;
}

export function serve(owner: Link): void {
  function join({ isLeader, ports }: Welcome): void {
    if (isLeader && ports.length > 0) lead(teamOf(ports.map(linkOf)));
    if (!isLeader) help(linkOf(ports[0]));
    owner.post({});
  }

  function answer({ task, args, delivery }: Request): void {
    try {
      const result = (TASKS[task] as (...args: unknown[]) => unknown)(...args);
      if (delivery === 'moved') owner.post({ result }, buffersIn(result));
      else owner.post({ result: delivery === 'shared' ? inSharedMemory(result) : result });
    } catch (fault) {
      const refusal = fault instanceof TrisplineError && {
        code: fault.code,
        message: fault.message,
        remedy: fault.remedy,
      };
      owner.post(refusal ? { refusal } : { fault });
    }
    weigh(args);
  }

  owner.listen((message) => ('ports' in Object(message) ? join(message as Welcome) : answer(message as Request)));
}
