interface Turn {
  readonly writes: boolean;
  readonly over: Promise<void>;
}

/** Work that calls `end` once all its commands are submitted. If it does not, its turn ends when it settles. */
export type TurnWork<Result> = (end: () => void) => Promise<Result>;

/**
 * Lets calls reach the GPU's queue in the order that they were made, wherever one writes what another reads. Work that
 * has nothing to wait for starts at once.
 */
export class Turns {
  readonly #open = new Set<Turn>();

  get isIdle(): boolean {
    return this.#open.size === 0;
  }

  read<Result>(work: TurnWork<Result>): Promise<Result> {
    return this.#take(false, work);
  }

  write<Result>(work: TurnWork<Result>): Promise<Result> {
    return this.#take(true, work);
  }

  async #take<Result>(writes: boolean, work: TurnWork<Result>): Promise<Result> {
    const earlier = [...this.#open].filter((turn) => writes || turn.writes).map(({ over }) => over);
    let resolve!: () => void;
    const turn = { writes, over: new Promise<void>((given) => (resolve = given)) };
    const end = () => void (this.#open.delete(turn) && resolve());
    this.#open.add(turn);
    try {
      if (earlier.length > 0) await Promise.all(earlier);
      return await work(end);
    } finally {
      end();
    }
  }
}
