// Advice to change an option, as data. The library words it for a programmer, and each front end in its own terms.
import { listed } from './text.ts';

export interface OptionValue {
  /** The library's name for an option, such as `'missing'`. */
  readonly option: string;
  /** Absent if the user must choose the value. */
  readonly value?: string | number | boolean;
}

export interface Advice extends OptionValue {
  /** In place of a value: which way to change the present one. */
  readonly direction?: 'higher' | 'lower' | 'wider';
  /** Other options to set together with this one. */
  readonly along?: readonly OptionValue[];
  /** A clause that says when the advice applies, such as "If it marks a gap". */
  readonly when?: string;
}

/** The option that would mend an error or answer a notice. */
export interface Remedy extends Advice {
  /** The message without its advice. */
  readonly problem: string;
  /** Another way to mend it. */
  readonly otherwise?: Advice;
  /** The names among which to choose the value, such as a workbook's sheets. */
  readonly choices?: readonly string[];
  /** Text that follows the advice, such as a list of a file's columns. */
  readonly detail?: string;
}

/** A remedy that is yet to be given its problem. */
export type Suggestion = Omit<Remedy, 'problem'>;

/** Turns advice into an order, such as "set missing to 'drop'". Undefined if the user has no way to follow it. */
export type Phrasing = (advice: Advice) => string | undefined;

/** Every option that some advice sets. */
export const optionsIn = (advice: Advice): OptionValue[] => [advice, ...(advice.along ?? [])];

/** The whole message: the problem, a sentence for each piece of advice that can be followed, and the detail. */
export function wordRemedy(remedy: Remedy, phrase: Phrasing): string {
  const sentences = [remedy, remedy.otherwise].map((advice) => {
    const order = advice && phrase(advice);
    if (!advice || !order) return undefined;
    return advice.when ? `${advice.when}, ${order}.` : `${order[0].toUpperCase()}${order.slice(1)}.`;
  });
  return [remedy.problem, ...sentences, remedy.detail].filter(Boolean).join(' ');
}

function forProgrammer(advice: Advice): string {
  const settings = optionsIn(advice).map(({ option, value }) =>
    value === undefined ? option : `${option} to ${typeof value === 'string' ? `'${value}'` : value}`,
  );
  return `set ${listed(settings)}${advice.direction ? ` ${advice.direction}` : ''}`;
}

/** The `message` and `remedy` of a notice or an error. */
export function withRemedy(problem: string, suggestion: Suggestion): { message: string; remedy: Remedy } {
  const remedy = { ...suggestion, problem };
  return { message: wordRemedy(remedy, forProgrammer), remedy };
}
