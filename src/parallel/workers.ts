// The owner's side of a pool's workers: starting them, matching answers to requests, and failing as one.
import { startThread } from '#threads';
import { TrisplineError } from '../core/errors.ts';
import type { Thread } from './link.ts';
import { weigh } from './memory.ts';
import type { Reply, Request, Welcome } from './serve.ts';
import type { Tasks } from './tasks.ts';

interface Member {
  readonly thread: Thread;
  /** Those who wait for its answers, in order. */
  readonly waiting: { resolve(result: unknown): void; reject(error: unknown): void }[];
}

export interface CallOptions {
  readonly delivery: Request['delivery'];
  /** The worker to ask. By default 0, the leader. */
  readonly worker?: number;
}

export class Workers {
  /** Resolves once the leader runs. It does without the helpers until they do. */
  readonly ready: Promise<unknown>;
  readonly #members: Member[] = [];
  #failure?: TrisplineError;

  constructor(count: number) {
    const fail = (reason: string) =>
      this.stop(
        new TrisplineError(
          'worker-failed',
          `A worker thread stopped: ${reason.replace(/\.$/, '')}. Its pool is closed.`,
        ),
      );
    try {
      while (this.#members.length < count) this.#members.push({ thread: startThread(fail), waiting: [] });
    } catch (error) {
      fail(error instanceof Error ? error.message : String(error));
    }
    for (const member of this.#members) member.thread.listen((reply) => this.#settle(member, reply as Reply));
    const channels = this.#members.slice(1).map(() => new MessageChannel());
    const welcome = (worker: number, ports: MessagePort[]) =>
      this.#send(worker, { isLeader: worker === 0, ports }, ports);
    this.ready = welcome(
      0,
      channels.map(({ port1 }) => port1),
    );
    // A helper's failure reaches the owner through the next call.
    for (const [n, { port2 }] of channels.entries()) welcome(n + 1, [port2]).catch(() => {});
  }

  call<Name extends keyof Tasks>(task: Name, args: Parameters<Tasks[Name]>, options: CallOptions) {
    const { delivery, worker = 0 } = options;
    return this.#send(worker, { task, args, delivery }) as Promise<ReturnType<Tasks[Name]>>;
  }

  /** Ends every worker. Calls under way, and all later ones, reject with the first reason given. */
  stop(reason: TrisplineError): void {
    this.#failure ??= reason;
    for (const { thread, waiting } of this.#members.splice(0)) {
      thread.stop();
      for (const { reject } of waiting.splice(0)) reject(reason);
    }
  }

  #send(worker: number, message: Welcome | Request, transfer: Transferable[] = []): Promise<unknown> {
    return new Promise((resolve, reject) => {
      if (this.#failure) throw this.#failure;
      const { thread, waiting } = this.#members[worker];
      thread.post(message, transfer);
      thread.hold(true);
      waiting.push({ resolve, reject });
    });
  }

  #settle({ thread, waiting }: Member, { result, refusal, fault }: Reply): void {
    const caller = waiting.shift();
    if (!caller) return;
    thread.hold(waiting.length > 0);
    weigh(result);
    if (refusal) caller.reject(new TrisplineError(refusal.code, refusal.message, { remedy: refusal.remedy }));
    else if (fault) caller.reject(fault);
    else caller.resolve(result);
  }
}
