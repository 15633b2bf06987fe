import { simpleName } from '../../../core/java/exceptions.js';
import { isMap, MapEntry } from '../../../core/java/maps.js';
import { isNumber } from '../../../core/java/numbers.js';
import { isCollection, isText, itemsOf } from '../runtime/basics.js';
import { instanceOf, PRIMITIVES } from '../runtime/casts.js';
import { Rank, rankOf } from '../runtime/number-types.js';
import { Range } from '../runtime/range.js';
import { differs, type Run } from '../runtime/run.js';
import { Closure, failure, isJavaArray, javaArray, typeNameOf } from '../runtime/values.js';
import { isMapValues } from '../runtime/views.js';
import type { ExprOf, FunctionNode, Parameter, Statement } from '../syntax/ast.js';
import { type Cell, type Code, Frame } from './frame.js';
import { DELEGATE, Scope, type ScriptFunction, type Unit } from './scope.js';

const WIDEST_ACCEPTED: Record<string, number | undefined> = {
  Long: Rank.long,
  BigInteger: Rank.bigInteger,
  BigDecimal: Rank.double,
  Double: Rank.double,
  Float: Rank.long,
};

/** A collection of a kindred class is passed as it is. */
const SIMILAR: Record<string, ((value: unknown) => boolean) | undefined> = {
  HashMap: isMap,
  LinkedHashMap: isMap,
  List: isMapValues,
  ArrayList: (value) => !isJavaArray(value) && (Array.isArray(value) || value instanceof Range),
  HashSet: (value) => value instanceof Set,
};

/** A parameter takes its own type, or a narrower number; it converts nothing else. */
function fits(value: unknown, className: string | undefined, exactly: boolean): boolean {
  if (className === undefined || simpleName(className) === 'Object') return !exactly;
  if (value === null) return !PRIMITIVES.has(className);
  const simple = PRIMITIVES.get(className) ?? simpleName(className);
  if (instanceOf(value, className) || (simple === 'String' && isText(value))) return true;
  if (!exactly && SIMILAR[simple]?.(value)) {
    differs(`In Groovy, a parameter of the type ${simple} takes no ${typeNameOf(value)}.`);
    return true;
  }
  return !exactly && isNumber(value) && rankOf(value) <= (WIDEST_ACCEPTED[simple] ?? -1);
}

interface Callable {
  readonly accepts: ScriptFunction['accepts'];
  readonly body: Code;
  readonly call: (run: Run, cells: Cell[], args: unknown[]) => unknown;
}

function compileCallable(
  parameters: readonly Parameter[],
  statements: Statement[],
  scope: Scope,
): Callable {
  const compiled = parameters.map((parameter) => {
    const initial = parameter.initial && scope.expression(parameter.initial);
    const { slot, className, cast } = scope.declare(parameter);
    const isSimilar = SIMILAR[simpleName(className ?? '')];
    const take = isSimilar ? (value: unknown) => (isSimilar(value) ? value : cast(value)) : cast;
    return { initial, isRest: parameter.isRest, slot, className, cast: take };
  });
  const body = scope.sequence(statements);
  const required = compiled.filter(({ initial, isRest }) => !initial && !isRest).length;
  const most = parameters.at(-1)?.isRest ? Infinity : parameters.length;

  /** One argument for each parameter; undefined for one that takes its default. Defaults are dropped from the right. */
  function lineUp(args: readonly unknown[]): readonly unknown[] {
    if (args.length === most) return args;
    let [next, spare] = [0, args.length - required];
    return compiled.map(({ initial, isRest }) =>
      isRest ? javaArray(args.slice(next)) : !initial || spare-- > 0 ? args[next++] : undefined,
    );
  }

  return {
    body,
    accepts: (args, exactly) =>
      args.length >= required &&
      args.length <= most &&
      lineUp(args).every(
        (value, index) => value === undefined || fits(value, compiled[index]?.className, exactly),
      ),
    call(run, cells, args) {
      run.tick();
      const frame = new Frame(run, cells);
      const values = lineUp(args);
      let index = 0;
      for (const { slot, cast, initial } of compiled) {
        const value = values[index++];
        cells[slot] = { value: cast(value === undefined ? (initial?.(frame) ?? null) : value) };
      }
      return body(frame);
    },
  };
}

export function compileFunction(node: FunctionNode, unit: Unit): ScriptFunction {
  const scope = new Scope(unit);
  const { accepts, call } = compileCallable(node.parameters, node.body, scope);
  const cast = scope.casterTo(node.type);
  return { accepts, call: (run, args) => cast(call(run, [], args)) };
}

export function noSignature(name: string, args: readonly unknown[]): Error {
  return failure(
    'groovy.lang.MissingMethodException',
    `No signature of ${name} is applicable for argument types: (${args.map(typeNameOf).join(', ')})`,
  );
}

/** One list or map entry stands for several arguments, and no argument for one null. */
function spreadOut(args: unknown[], arity: number): unknown[] {
  const [only] = args;
  if (args.length === 0 && arity === 1) return [null];
  if (args.length !== 1) return args;
  if (only instanceof MapEntry) return [only.key, only.value];
  return isCollection(only) ? itemsOf(only) : args;
}

/** With `delegates`, names that the closure does not know are looked up on its argument, as in `with`. */
export function compileClosure(node: ExprOf<'closure'>, outer: Scope, delegates = false): Code {
  const { at } = node;
  const parameters = node.parameters ?? [{ at, name: 'it' }];
  const captured = outer.size;
  const scope = new Scope(outer.unit, outer);
  if (delegates) scope.declare({ at, name: DELEGATE });
  const { accepts, call, body } = compileCallable(parameters, node.body, scope);
  const isPlain = parameters.every(({ type, isRest }) => !type && !isRest);
  const arity = parameters.length;
  const isSingle = isPlain && arity === 1 && !delegates;
  return ({ run, cells }) => {
    const kept = cells.slice(0, captured);
    const invoke = (given: unknown[]): unknown => {
      let args = given;
      if (!(isPlain && args.length === arity) && !accepts(args, false)) {
        args = spreadOut(given, arity);
        if (!accepts(args, false)) throw noSignature('the closure', given);
      }
      const own = kept.slice();
      if (delegates) own[captured] = { value: args[0] };
      return call(run, own, args);
    };
    if (!isSingle) return new Closure(arity, invoke);
    return new Closure(arity, invoke, (value) => {
      run.tick();
      const own = new Array<Cell>(captured + 1);
      for (let at = 0; at < captured; at++) own[at] = kept[at] as Cell;
      own[captured] = { value };
      return body(new Frame(run, own));
    });
  };
}
