import type { Option } from 'commander';
import type { Notice } from '../core/notices.ts';
import { wordRemedy } from '../core/remedy.ts';
import { withFlags } from './advice.ts';
import { Threads } from './threads.ts';

interface Writer {
  write(chunk: string | Uint8Array, done?: (error?: Error | null) => void): unknown;
  readonly isTTY?: boolean;
  readonly columns?: number;
}

/** The part of `process` that commands use. */
export interface Streams {
  readonly stdin: AsyncIterable<Uint8Array>;
  readonly stdout: Writer;
  readonly stderr: Writer;
}

const QUIET_MS = 300;
const REDRAW_MS = 100;
const BAR_CELLS = 24;
const ERASE_LINE = '\r\x1b[K';

function duration(seconds: number): string {
  if (seconds < 100) return `${Math.ceil(seconds)} s`;
  return seconds < 6000 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** What a command tells its user: results on stdout, all else on stderr. It also holds the run's threads. */
export class Terminal {
  /** The flags of the command that is running, which advice may name. */
  flags: readonly Option[] = [];
  /** Set by a command that wrote its output, but had to leave some of it out. */
  isIncomplete = false;
  readonly threads = new Threads();
  private readonly streams: Streams;
  private readonly notices: Notice[] = [];
  private hasProgress = false;

  constructor(streams: Streams) {
    this.streams = streams;
  }

  get stdin(): AsyncIterable<Uint8Array> {
    return this.streams.stdin;
  }

  get isStdoutTerminal(): boolean {
    return this.streams.stdout.isTTY === true;
  }

  /** Writes to stdout, and waits until it is taken. */
  print(chunk: string | Uint8Array): Promise<void> {
    if (this.isStdoutTerminal) this.clearProgress();
    return new Promise((resolve, reject) => {
      this.streams.stdout.write(chunk, (error) => (error ? reject(error) : resolve()));
    });
  }

  /** The one object of `--json`, with every notice so far. */
  printJson(result: object): Promise<void> {
    return this.print(`${JSON.stringify({ ...result, notices: this.notices })}\n`);
  }

  say(line: string): void {
    this.clearProgress();
    this.streams.stderr.write(`${line}\n`);
  }

  /** The message of an error or a notice, with its advice in terms of flags. `prefix` is as in `withFlags`. */
  word({ message, remedy }: Pick<Notice, 'message' | 'remedy'>, prefix?: string): string {
    return remedy ? wordRemedy(remedy, (advice) => withFlags(advice, this.flags, prefix)) : message;
  }

  notify(notices: readonly Notice[]): void {
    const worded = notices.map((notice) => ({ ...notice, message: this.word(notice) }));
    this.notices.push(...worded);
    for (const { message } of worded) this.say(`note: ${message}`);
  }

  /** Shows a status line on a terminal. The next output erases it. */
  status(text: string): void {
    const { stderr } = this.streams;
    if (!stderr.isTTY) return;
    stderr.write(ERASE_LINE + text.slice(0, (stderr.columns || 80) - 1));
    this.hasProgress = true;
  }

  /** Starts a task, and returns the function that takes the fraction done. A bar appears if the task proves long. */
  progress(label: string): (fraction: number) => void {
    const start = Date.now();
    let nextDraw = start + QUIET_MS;
    return (fraction) => {
      const now = Date.now();
      if (now < nextDraw || !(fraction > 0 && fraction <= 1)) return;
      nextDraw = now + REDRAW_MS;
      const bar = '█'.repeat(Math.round(fraction * BAR_CELLS)).padEnd(BAR_CELLS, '░');
      const left = duration((((now - start) / 1000) * (1 - fraction)) / fraction);
      this.status(`${label} ${bar} ${Math.floor(100 * fraction)}%, ${left} left`);
    };
  }

  clearProgress(): void {
    if (this.hasProgress) this.streams.stderr.write(ERASE_LINE);
    this.hasProgress = false;
  }
}
