import { compareNumbers, isNumber, type JavaNumber } from '../../../core/java/numbers.js';
import { printValue } from '../../../core/java/print.js';
import { isInt } from './number-types.js';
import { add, subtract } from './numbers.js';
import { Character, GroovyObject, GString, ScriptRefusal, typeNameOf } from './values.js';

const LONGEST_LIST = 10_000_000;

const isLetter = (value: unknown): boolean =>
  value instanceof Character ||
  ((typeof value === 'string' || value instanceof GString) && value.toString().length === 1);

/** `1..5`, `0..<n` or `'a'..'f'`. It counts down if it starts at the higher end. */
export class Range extends GroovyObject implements Iterable<unknown> {
  readonly kind = 'range';
  readonly skipsFirst: boolean;
  readonly skipsLast: boolean;
  private readonly start: JavaNumber;
  private readonly end: JavaNumber;

  constructor(
    readonly from: unknown,
    readonly to: unknown,
    private readonly operator: string,
  ) {
    super();
    if (!(isNumber(from) && isNumber(to)) && !(isLetter(from) && isLetter(to)))
      throw new ScriptRefusal(
        `A range needs two numbers or two characters, not ${typeNameOf(from)} and ${typeNameOf(to)}.`,
      );
    this.start = isNumber(from) ? from : printValue(from).charCodeAt(0);
    this.end = isNumber(to) ? to : printValue(to).charCodeAt(0);
    this.skipsFirst = operator.startsWith('<');
    this.skipsLast = operator.endsWith('<');
  }

  get javaClassName(): string {
    const name = !isNumber(this.from)
      ? 'Object'
      : isInt(this.from) && isInt(this.to)
        ? 'Int'
        : 'Number';
    return `groovy.lang.${name}Range`;
  }

  get isDescending(): boolean {
    return compareNumbers(this.start, this.end) > 0;
  }

  *[Symbol.iterator](): Iterator<unknown> {
    const [step, direction] = this.isDescending ? [subtract, -1] : [add, 1];
    for (let at = this.skipsFirst ? step(this.start, 1) : this.start; ; at = step(at, 1)) {
      const past = compareNumbers(at, this.end) * direction;
      if (past > 0 || (past === 0 && this.skipsLast)) return;
      if (isNumber(this.from)) yield at;
      else
        yield this.from instanceof Character
          ? new Character(String.fromCharCode(Number(at)))
          : String.fromCharCode(Number(at));
      if (past === 0) return;
    }
  }

  /** Whether the value lies between the ends, even if it is not one of the items. */
  spans(value: unknown): boolean {
    if (isInt(this.from) && isInt(this.to) && !isInt(value)) return false;
    if (isNumber(this.from) ? !isNumber(value) : !isLetter(value)) return false;
    const point = isNumber(value) ? value : printValue(value).charCodeAt(0);
    const [first, last] = [compareNumbers(point, this.start), compareNumbers(point, this.end)];
    return (
      first * last <= 0 && !(first === 0 && this.skipsFirst) && !(last === 0 && this.skipsLast)
    );
  }

  contains(value: unknown): boolean {
    if (!this.spans(value)) return false;

    return !isNumber(value) || Number.isInteger(Number(subtract(value, this.start)));
  }

  toList(): unknown[] {
    if (Math.abs(Number(this.end) - Number(this.start)) > LONGEST_LIST)
      throw new ScriptRefusal(
        `The range ${this.toString()} has more than ${LONGEST_LIST} items. Only a for loop can run over it.`,
      );
    return [...this];
  }

  override isTrue(): boolean {
    return this[Symbol.iterator]().next().done !== true;
  }

  override toString(): string {
    return printValue(this.from) + this.operator + printValue(this.to);
  }

  override toJSON(): unknown {
    return this.toList();
  }
}
