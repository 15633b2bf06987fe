import { MapEntry } from '../../../core/java/maps.js';
import { CLASSES } from '../library/classes.js';
import { optionalInvoker } from '../library/dispatch.js';
import { hasMethod } from '../library/kinds.js';
import { instanceOf } from '../runtime/casts.js';
import { differs, type Run } from '../runtime/run.js';
import { callFitting, overloadsOf } from '../runtime/signatures.js';
import { Closure, GString } from '../runtime/values.js';
import type { ExprOf } from '../syntax/ast.js';
import { refuse } from '../syntax/scanner.js';
import { noSignature } from './callables.js';
import { refuseClass } from './class-names.js';
import type { Code } from './frame.js';
import { classNamedBy } from './names.js';
import type { Scope } from './scope.js';

/** Gives undefined if the arguments do not fit. */
type Target = (run: Run, receiver: unknown, args: unknown[]) => unknown;

function functionTarget({ name, at }: ExprOf<'reference'>, scope: Scope): Target {
  const candidates =
    scope.unit.functions.get(name) ??
    refuse('unsupported', `The script has no function ${name}. Write a closure.`, at, name.length);
  return (run, _, args) =>
    (
      candidates.find((each) => each.accepts(args, true)) ??
      candidates.find((each) => each.accepts(args, false))
    )?.call(run, args);
}

/** A static method of the class, or a method of the first argument. */
function classTarget(className: string, { name, at }: ExprOf<'reference'>): Target {
  const statics = overloadsOf(CLASSES.get(className)?.statics ?? {}, name);
  if (statics.length === 0 && !hasMethod(name))
    refuseClass(`${className}::${name}`, at, name.length);
  const invoke = optionalInvoker(name);
  return (run, _, args) => {
    const result = callFitting(statics, run, null, args);
    if (result !== undefined) return result;
    if (args[0] instanceof GString && className === 'java.lang.String')
      differs(`In Groovy, String::${name} fails for a "\${...}". Write { it.${name}() }.`);
    else if (!instanceOf(args[0] ?? null, className)) return undefined;
    return invoke(run, args[0], args.slice(1));
  };
}

/** `Class::method`, `object.&method` or `this.&function`. */
export function compileMethodReference(node: ExprOf<'reference'>, scope: Scope): Code {
  const { object, name, at } = node;
  const className = object && classNamedBy(object, scope);
  const receiver = object && className === undefined ? scope.expression(object) : undefined;
  if (receiver && !hasMethod(name)) scope.unit.unknownCalls.push({ name, at });
  const target = receiver
    ? optionalInvoker(name)
    : className === undefined
      ? functionTarget(node, scope)
      : classTarget(className, node);
  // Sorting tells a comparator from a key by the number of parameters.
  const arity =
    (object ? undefined : scope.unit.arities.get(name)) ??
    (/^compare(To|ToIgnoreCase)?$/.test(name) ? 2 : 1);
  return (frame) => {
    const bound = receiver?.(frame) ?? null;
    return new Closure(arity, (args) => {
      const [only] = args;
      const parts = only instanceof MapEntry ? [only.key, only.value] : only;
      let result = target(frame.run, bound, args);
      if (result === undefined && args.length === 1 && Array.isArray(parts))
        result = target(frame.run, bound, parts);
      if (result === undefined) throw noSignature(`${name}()`, args);
      return result;
    });
  };
}
