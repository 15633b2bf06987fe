import { inheritanceDistance, toException } from '../../../core/java/exceptions.js';
import { isLazySequence } from '../../../core/java/types.js';
import { isTrue, itemsOf, print } from '../runtime/basics.js';
import { PRIMITIVES } from '../runtime/casts.js';
import { getAt } from '../runtime/indexing.js';
import { isCase } from '../runtime/operators.js';
import { failure, ScriptRefusal, typeNameOf } from '../runtime/values.js';
import { changeCheck } from '../runtime/views.js';
import { asCaught } from '../runtime/wording.js';
import type { Expr, Statement, StatementOf, SwitchCase, Variable } from '../syntax/ast.js';
import { refuse } from '../syntax/scanner.js';
import type { Cell, Code, Frame, Store } from './frame.js';
import { compileNameStore } from './names.js';
import type { Scope } from './scope.js';

function compileDefinition(
  variable: Variable,
  scope: Scope,
): (frame: Frame, value: unknown) => unknown {
  const { slot, cast } = scope.declare(variable);
  return ({ cells }, value) => (cells[slot] = { value: cast(value) }).value;
}

/** A field is seen by functions too, as a name that was never declared is. */
function compileField(variable: Variable, scope: Scope): (frame: Frame, value: unknown) => unknown {
  scope.binding(variable.name, variable.at).cast = scope.casterTo(variable.type);
  const store = compileNameStore(variable, scope);
  return (frame, value) => (store(frame, value), null);
}

function compileDeclare({ variables, isField }: StatementOf<'declare'>, scope: Scope): Code {
  const definitions = variables.map((variable) => {
    const blank = PRIMITIVES.has(variable.type?.name ?? '') ? 0 : null;
    const initial = variable.initial ? scope.expression(variable.initial) : () => blank;
    const define = (isField ? compileField : compileDefinition)(variable, scope);
    return (frame: Frame) => define(frame, initial(frame));
  });
  return definitions.length === 1
    ? (definitions[0] as Code)
    : (frame) => definitions.map((define) => define(frame)).at(-1);
}

function compileDestructure(
  { variables, value, declares }: StatementOf<'destructure'>,
  scope: Scope,
): Code {
  const code = scope.expression(value);
  const stores: Store[] = variables.map((variable) =>
    declares ? compileDefinition(variable, scope) : compileNameStore(variable, scope),
  );
  return (frame) => {
    const source = code(frame);
    const values = stores.map((_, index) =>
      Array.isArray(source) ? ((source[index] as unknown) ?? null) : getAt(source, index),
    );
    stores.forEach((store, index) => store(frame, values[index]));
    return source;
  };
}

const loopScope = (scope: Scope, label?: string): Scope =>
  scope.block('break', 'continue', ...(label ? [`break ${label}`, `continue ${label}`] : []));

/** After a turn of a loop: takes up a jump that is meant for it, and tells whether the loop is over. */
function endsLoop(frame: Frame, label: string | undefined): boolean {
  const { jump } = frame;
  frame.run.tick();
  if (jump === undefined) return false;
  if (
    (jump !== 'break' && jump !== 'continue') ||
    (frame.label !== undefined && frame.label !== label)
  )
    return true;
  frame.jump = undefined;
  return jump === 'break';
}

function compileLoop(node: StatementOf<'loop'>, outer: Scope): Code {
  const scope = loopScope(outer, node.label);
  const start = node.start && scope.statement(node.start);
  const test = node.test ? scope.expression(node.test) : () => true;
  const steps = node.steps.map((step) => scope.expression(step));
  const body = scope.statement(node.body);
  return (frame) => {
    start?.(frame);
    for (let skipsTest = node.testsLast; skipsTest || isTrue(test(frame)); skipsTest = false) {
      const value = body(frame);
      if (endsLoop(frame, node.label)) return frame.jump ? value : null;
      for (const step of steps) step(frame);
    }
    return null;
  };
}

function compileEach(node: StatementOf<'each'>, outer: Scope): Code {
  const source = outer.expression(node.items);
  const scope = loopScope(outer, node.label);
  const { slot, cast } = scope.declare(node.variable);
  const body = scope.statement(node.body);
  return (frame) => {
    const given = source(frame);
    const items = isLazySequence(given) ? given : itemsOf(given);
    const check = changeCheck(given);
    let left = Array.isArray(items) ? items.length : 0;
    // As in Groovy, the closures of all turns share the one variable.
    const cell: Cell = (frame.cells[slot] = { value: null });
    for (const item of items) {
      cell.value = cast(item ?? null);
      const value = body(frame);
      if (endsLoop(frame, node.label)) return frame.jump ? value : null;
      check(--left === 0);
    }
    return null;
  };
}

/** `exit` is the jump that leaves it: `break` from a statement, `yield` from an expression. */
export function compileSwitch(
  node: { subject: Expr; cases: SwitchCase[] },
  outer: Scope,
  exit: 'break' | 'yield',
): Code {
  const subject = outer.expression(node.subject);
  const scope = outer.block('break', 'yield');
  const cases = node.cases.map(({ tests, body, fallsThrough }) => ({
    tests: tests?.map((test) => scope.expression(test)),
    body: scope.block().sequence(body),
    fallsThrough,
  }));
  const fallback = cases.findIndex(({ tests }) => !tests);
  return (frame) => {
    const value = subject(frame);
    const matched = cases.findIndex(({ tests }) =>
      tests?.some((test) => isCase(test(frame), value)),
    );
    let result: unknown = null;
    for (
      let index = matched < 0 ? fallback : matched, next = cases[index];
      next;
      next = cases[++index]
    ) {
      result = next.body(frame);
      if (frame.jump !== undefined || !next.fallsThrough) break;
    }
    if (frame.jump === 'yield' || (frame.jump === exit && frame.label === undefined))
      frame.jump = undefined;
    return result;
  };
}

function compileTry(node: StatementOf<'try'>, outer: Scope): Code {
  const body = outer.statement(node.body);
  const catches = node.catches.map(({ types, variable, body: handler }) => {
    const scope = outer.block();
    const classes =
      types.length > 0
        ? types.map((type) => scope.unit.classes.resolve(type))
        : ['java.lang.Exception'];
    return {
      classes,
      define: compileDefinition(variable, scope),
      handler: scope.statement(handler),
    };
  });
  const guarded: Code = (frame) => {
    try {
      return body(frame);
    } catch (thrown) {
      const error = toException(thrown);
      const clause = catches.find(({ classes }) =>
        classes.some((name) => inheritanceDistance(error, name) !== undefined),
      );
      if (!clause || error instanceof ScriptRefusal) throw error;
      clause.define(frame, asCaught(error));
      return clause.handler(frame);
    }
  };
  return node.last ? withFinally(guarded, outer.statement(node.last)) : guarded;
}

function withFinally(body: Code, last: Code): Code {
  return (frame) => {
    let [value, error]: [unknown, Error?] = [null];
    try {
      value = body(frame);
    } catch (thrown) {
      error = toException(thrown);
      if (error instanceof ScriptRefusal) throw error;
    }
    const pending = { jump: frame.jump, label: frame.label };
    Object.assign(frame, { jump: undefined });
    const overriding = last(frame);
    if (frame.jump !== undefined) return overriding;
    if (error) throw error;
    Object.assign(frame, pending);
    return value;
  };
}

function compileJump(
  node: StatementOf<Statement['kind']> & { kind: 'break' | 'continue' | 'return' | 'yield' },
  scope: Scope,
): Code {
  const label = 'label' in node ? node.label : undefined;
  const written = label ? `${node.kind} ${label}` : node.kind;
  if (node.kind !== 'return' && !scope.jumps.includes(written))
    refuse(
      'invalid-expression',
      `"${written}" has nothing to leave here. In a closure, use "return".`,
      node.at,
      node.kind.length,
    );
  const code = 'value' in node && node.value ? scope.expression(node.value) : () => null;
  return (frame) => {
    const value = code(frame);
    frame.jump = node.kind;
    frame.label = label;
    return value;
  };
}

function compileAssert(node: StatementOf<'assert'>, scope: Scope): Code {
  const [test, message] = [
    scope.expression(node.test),
    node.message && scope.expression(node.message),
  ];
  return (frame) => {
    if (isTrue(test(frame))) return null;
    if (message)
      throw failure('AssertionError', `${print(message(frame))}. Expression: ${node.text}`);
    throw failure(
      'org.codehaus.groovy.runtime.powerassert.PowerAssertionError',
      `assert ${node.text}`,
    );
  };
}

export function compileStatement(node: Statement, scope: Scope): Code {
  switch (node.kind) {
    case 'expression':
      return scope.expression(node.value);
    case 'block':
      return scope.block().sequence(node.body);
    case 'declare':
      return compileDeclare(node, scope);
    case 'destructure':
      return compileDestructure(node, scope);
    case 'if': {
      const [test, then] = [scope.expression(node.test), scope.statement(node.then)];
      const otherwise = node.otherwise ? scope.statement(node.otherwise) : () => null;
      return (frame) => (isTrue(test(frame)) ? then(frame) : otherwise(frame));
    }
    case 'loop':
      return compileLoop(node, scope);
    case 'each':
      return compileEach(node, scope);
    case 'switch':
      return compileSwitch(node, scope, 'break');
    case 'try':
      return compileTry(node, scope);
    case 'assert':
      return compileAssert(node, scope);
    case 'throw': {
      const code = scope.expression(node.value);
      return (frame) => {
        const error = code(frame);
        throw error instanceof Error
          ? error
          : failure(
              'ClassCastException',
              `Only an exception can be thrown, not ${typeNameOf(error)}`,
            );
      };
    }
    default:
      return compileJump(node, scope);
  }
}
