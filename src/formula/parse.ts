import jsep from 'jsep';
import { checkLimit } from '../core/limits.ts';
import { formulaError } from './errors.ts';

const MAX_FORMULA_LENGTH = 10_000;
const MAX_FORMULA_DEPTH = 100;

export interface Name {
  type: 'Identifier';
  name: string;
  at: number;
}

export interface Binary {
  type: 'BinaryExpression';
  operator: string;
  left: Syntax;
  right: Syntax;
}

/** The part of jsep's tree that a formula can produce. */
export type Syntax =
  | Name
  | Binary
  | { type: 'Literal'; value: number }
  | { type: 'UnaryExpression'; operator: string; argument: Syntax }
  | { type: 'CallExpression'; callee: Name; arguments: Syntax[] }
  | { type: 'ConditionalExpression'; test: Syntax; consequent: Syntax; alternate: Syntax };

/** jsep exports its parser class, but its typings leave it out. */
declare class JsepParser {
  constructor(text: string);
  readonly expr: string;
  readonly char: string;
  index: number;
  gobbleSpaces(): void;
  gobbleExpression(): Syntax;
  gobbleBinaryOp(): string | false;
  gobbleToken(): Syntax;
  gobbleIdentifier(): Name;
  throwError(message: string): never;
}
const { Jsep } = jsep as unknown as { Jsep: typeof JsepParser };

const NUMBER = /(\d+\.?\d*|\.\d+)(e[+-]?\d+)?/iy;
const OPERATOR = /[-+*/]|[<>]=?|[=!]=|&&|\|\|/y;
const POWER = /\^|\*\*/y;
const SIGN = /[-+!]/y;
const NAME_START = /[\p{L}_]/uy;
const OPERAND_START = /[\p{L}\d_(]/uy;

const ADVICE: Record<string, string> = {
  '=': ' Write only the right-hand side, and compare with ==.',
  '%': ' Write mod(a, b).',
  '|': ' Write abs(a) for a magnitude, and || for "or".',
  '&': ' Write && for "and".',
  ',': ' Decimals take a point.',
  '[': ' Group with round brackets.',
};

/**
 * jsep with the grammar of mathematics. Its operator tables are shared with every other user of jsep in the
 * program, so the differences are made by overriding its methods instead.
 */
class FormulaParser extends Jsep {
  private depth = 0;
  private isComparing = false;

  whole(): Syntax {
    const tree = this.gobbleExpression();
    if (this.char) this.throwError(`unexpected '${this.char}'.${ADVICE[this.char] ?? ''}`);
    return tree;
  }

  override throwError(problem: string): never {
    throw formulaError(this.expr, this.index, problem.replace(/^Expected :$/, "expected the ':' of a ? b : c."));
  }

  override gobbleExpression(): Syntax {
    const wasComparing = this.isComparing;
    this.isComparing = false;
    const tree = this.nested(() => super.gobbleExpression());
    this.isComparing = wasComparing;
    return tree;
  }

  override gobbleBinaryOp(): string | false {
    const operator = this.peek(OPERATOR);
    if (!operator) return false;
    if (/[<>=]/.test(operator)) {
      if (this.isComparing) this.throwError('comparisons do not chain. Write a < b && b < c.');
      this.isComparing = true;
    } else if (/[&|]/.test(operator)) this.isComparing = false;
    return this.take(OPERATOR);
  }

  /** A signed power. Reading powers here makes -x^2 mean -(x^2), and 2^-x^2 mean 2^(-(x^2)). */
  override gobbleToken(): Syntax {
    const operand = () => this.nested(() => this.gobbleToken());
    const sign = this.take(SIGN);
    if (sign) return { type: 'UnaryExpression', operator: sign, argument: operand() };
    const left = this.atom();
    if (this.peek(OPERAND_START)) this.throwError('an operator is missing. Write a product with *, as in 2*x.');
    return this.take(POWER) ? { type: 'BinaryExpression', operator: '^', left, right: operand() } : left;
  }

  private atom(): Syntax {
    const number = this.take(NUMBER);
    if (number) return { type: 'Literal', value: Number(number) };
    const at = this.index;
    if (this.take(/\(/y)) return this.closed(at, this.gobbleExpression());
    if (!this.peek(NAME_START)) {
      const found = this.char ? `found '${this.char}'` : 'the formula ends';
      this.throwError(`expected a number, a name or '(', but ${found}.${ADVICE[this.char] ?? ''}`);
    }
    const callee = { ...this.gobbleIdentifier(), at };
    if (!this.take(/\(/y)) return callee;
    const opening = this.index - 1;
    const list = this.peek(/\)/y) ? [] : [this.gobbleExpression()];
    while (this.take(/,/y)) list.push(this.gobbleExpression());
    return this.closed(opening, { type: 'CallExpression', callee, arguments: list });
  }

  private closed(opening: number, tree: Syntax): Syntax {
    if (this.take(/\)/y)) return tree;
    if (!this.char) throw formulaError(this.expr, opening, "this '(' is never closed.");
    return this.throwError(`expected ')', but found '${this.char}'.${ADVICE[this.char] ?? ''}`);
  }

  private nested(read: () => Syntax): Syntax {
    if (this.depth++ > MAX_FORMULA_DEPTH) {
      const problem = `nesting is deeper than the limit of ${MAX_FORMULA_DEPTH} levels.`;
      throw formulaError(this.expr, this.index, problem, 'limit-exceeded');
    }
    const tree = read();
    this.depth--;
    return tree;
  }

  private peek(pattern: RegExp): string {
    this.gobbleSpaces();
    pattern.lastIndex = this.index;
    return pattern.exec(this.expr)?.[0] ?? '';
  }

  private take(pattern: RegExp): string {
    const text = this.peek(pattern);
    this.index += text.length;
    return text;
  }
}

export function parse(source: string): Syntax {
  checkLimit(source.length, MAX_FORMULA_LENGTH, 'formula character', 'Pass a callback instead.');
  // Text pasted from a paper has typographic signs. Each becomes one character, so positions still hold.
  const plain = source.replace(/\s/g, ' ').replace(/[−–]/g, '-').replace(/[×·⋅]/g, '*');
  return new FormulaParser(plain).whole();
}
