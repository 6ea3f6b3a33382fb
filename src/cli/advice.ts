// The library's remedies, in terms of flags.
import type { Option } from 'commander';
import { type Advice, type OptionValue, optionsIn } from '../core/remedy.ts';
import { listed } from '../core/text.ts';

/** The library's options that go by another name here. The rest have the flag of their own name. */
const ALIASES = new Map([
  ['methods', 'method'],
  ['noise', 'noiseColumn'],
  ['width', 'size'],
  ['height', 'size'],
]);
const COMPARATIVES = { higher: 'larger', lower: 'smaller', wider: 'wider' };

function asTyped({ long, argChoices }: Option, { value }: OptionValue): string {
  if (value === undefined) return argChoices?.map((choice) => `${long} ${choice}`).join(' or ') ?? `${long}`;
  if (value === true) return `${long}`;
  // Without the equals sign, a negative number may be taken for a flag.
  return `${long}${String(value).startsWith('-') ? '=' : ' '}${value}`;
}

/**
 * Advice as an order to pass some of a command's flags; undefined if the command lacks one of them.
 * A `prefix` such as `at` picks the flags of a second file: `--at-x` for the option `x`.
 */
export function withFlags(advice: Advice, flags: readonly Option[], prefix?: string): string | undefined {
  const typed = new Set<string>();
  for (const setting of optionsIn(advice)) {
    const name = ALIASES.get(setting.option) ?? setting.option;
    const flag = flags.find((each) => (prefix ? each.name() === `${prefix}-${name}` : each.attributeName() === name));
    if (!flag || setting.value === false) return undefined;
    typed.add(advice.direction ? `${flag.long}` : asTyped(flag, setting));
  }
  if (advice.direction) return `pass a ${COMPARATIVES[advice.direction]} ${listed([...typed])}`;
  return `pass ${advice.value === undefined ? listed([...typed]) : [...typed].join(' ')}`;
}
