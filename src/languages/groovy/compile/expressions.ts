import { isMap, type PlainMap } from '../../../core/java/maps.js';
import { javaRegex } from '../../../core/java/regex.js';
import { JavaClass } from '../../../core/java/types.js';
import { isTrue, print } from '../runtime/basics.js';
import { caster, isOfClass, PRIMITIVES } from '../runtime/casts.js';
import { entriesOf, put, putAll } from '../runtime/maps.js';
import { isInt } from '../runtime/number-types.js';
import {
  BINARY_OPERATORS,
  type BinaryOperator,
  step,
  UNARY_OPERATORS,
} from '../runtime/operators.js';
import { Range } from '../runtime/range.js';
import { failure, javaArray } from '../runtime/values.js';
import { caughtUp } from '../runtime/views.js';
import type { Expr, ExprOf } from '../syntax/ast.js';
import { refuse } from '../syntax/scanner.js';
import { compileClosure } from './callables.js';
import { compileCall, compileNew } from './calls.js';
import type { Code } from './frame.js';
import { checkCamelMember } from './guards.js';
import { classNamedBy, compileName, compileStaticMember } from './names.js';
import { compileItems } from './operands.js';
import { type Change, compileAccess, compileChange } from './places.js';
import { compileMethodReference } from './references.js';
import type { Scope } from './scope.js';
import { compileSwitch } from './statements.js';
import { compileTemplate } from './templates.js';

const WRAPPING: Record<string, ((a: number, b: number) => number) | undefined> = {
  '+': (a, b) => (a + b) | 0,
  '-': (a, b) => (a - b) | 0,
  '*': Math.imul,
};

/** Whether a 32-bit value of this node is surely an Integer, and not a small Long from a message. */
function isSurelyInt(node: Expr, scope: Scope): boolean {
  if (node.kind === 'literal' || node.kind === 'cast') return true;
  if (node.kind === 'unary') return isSurelyInt(node.operand, scope);
  if (node.kind === 'binary')
    return isSurelyInt(node.left, scope) && isSurelyInt(node.right, scope);
  if (node.kind === 'name')
    return /^(int|java\.lang\.Integer)$/.test(scope.find(node.name)?.className ?? '');
  if (node.kind === 'member') return node.name === 'MAX_VALUE' || node.name === 'MIN_VALUE';
  return (
    node.kind === 'call' &&
    /^(toInteger|intValue|parseInt|size|length|hashCode|charAt)$/.test(node.name)
  );
}

function operatorOf(mark: string, left: Expr, right: Expr, scope: Scope): BinaryOperator {
  const apply: BinaryOperator = BINARY_OPERATORS[mark as keyof typeof BINARY_OPERATORS];
  const wrap = WRAPPING[mark];
  if (!wrap || !isSurelyInt(left, scope) || !isSurelyInt(right, scope)) return apply;
  return (a, b) => (isInt(a) && isInt(b) ? wrap(a, b) : apply(a, b));
}

function checkPattern(node: Expr): void {
  if (node.kind !== 'literal' || typeof node.value !== 'string') return;
  try {
    javaRegex(node.value);
  } catch (error) {
    refuse('invalid-expression', `${(error as Error).message}.`, node.at);
  }
}

function compileBinary(node: ExprOf<'binary'>, scope: Scope): Code {
  const [left, right] = [scope.expression(node.left), scope.expression(node.right)];
  if (node.operator === '&&') return (frame) => isTrue(left(frame)) && isTrue(right(frame));
  if (node.operator === '||') return (frame) => isTrue(left(frame)) || isTrue(right(frame));
  if (node.operator === '?:')
    return (frame) => {
      const value = left(frame);
      return isTrue(value) ? value : right(frame);
    };
  if (node.operator.endsWith('~')) checkPattern(node.right);
  const apply = operatorOf(node.operator, node.left, node.right, scope);
  return (frame) => apply(left(frame), right(frame));
}

function compileAssignment({ operator, target, value }: ExprOf<'assign'>, scope: Scope): Code {
  const code = scope.expression(value);
  if (operator === '') return compileChange(target, scope, code, 'replace');
  const apply = operatorOf(operator, target, value, scope);
  const change: Change =
    operator === '?'
      ? (frame, old) => (isTrue(old) ? old : code(frame))
      : (frame, old) => apply(old, code(frame));
  return compileChange(target, scope, change, 'update');
}

function compileMap({ entries }: ExprOf<'map'>, scope: Scope): Code {
  const compiled = entries.map(({ key, value }) => {
    if (key?.kind === 'literal') scope.unit.keys.add(print(key.value));
    return { key: key && scope.expression(key), value: scope.expression(value) };
  });
  const names = entries.map(({ key }) => (key?.kind === 'literal' ? key.value : undefined));
  // Such names need none of the care that put takes.
  if (names.every((name) => typeof name === 'string' && /^[a-z]/i.test(name)))
    return (frame) => {
      const map: PlainMap = {};
      for (let at = 0; at < names.length; at++)
        map[names[at] as string] = compiled[at]?.value(frame);
      return map;
    };
  return (frame) => {
    const map = {};
    for (const { key, value } of compiled) {
      if (key) put(map, key(frame), value(frame));
      else {
        const other = value(frame);
        if (!isMap(other))
          throw failure(
            'groovy.lang.GroovyRuntimeException',
            'Only a map can be spread into a map',
          );
        putAll(map, entriesOf(other));
      }
    }
    return map;
  };
}

function compileCast({ operator, type, value }: ExprOf<'cast'>, scope: Scope): Code {
  const className = scope.unit.classes.resolve(type);
  const code = scope.expression(value);
  if (operator.endsWith('instanceof'))
    return (frame) => isOfClass(code(frame), className) === (operator === 'instanceof');
  const cast = caster(className, operator === 'as');
  return (frame) => cast(code(frame));
}

function compileArray({ type, length }: ExprOf<'array'>, scope: Scope): Code {
  const className = scope.unit.classes.resolve(type);
  const blank = PRIMITIVES.has(className) ? caster(className, false)(0) : null;
  const [count, castItem] = [scope.expression(length), caster(className, false)];
  return (frame) => javaArray(BINARY_OPERATORS['*']([blank], count(frame)) as unknown[], castItem);
}

function compileReference(node: ExprOf<'name' | 'member' | 'index'>, scope: Scope): Code {
  const className = classNamedBy(node, scope);
  if (className !== undefined) {
    const type = new JavaClass(className);
    return () => type;
  }
  if (node.kind === 'name') return compileName(node, scope);
  if (node.kind === 'member' && typeof node.name === 'string') {
    const owner = classNamedBy(node.object, scope);
    if (owner !== undefined && !/^(name|simpleName)$/.test(node.name))
      return compileStaticMember(owner, node.name, node.at);
  }
  if (node.kind === 'member') checkCamelMember(node, scope);
  return compileAccess(node, scope);
}

/** A script that makes views brings each up to date as it reads it. */
export function compileExpression(node: Expr, scope: Scope): Code {
  const code = compileNode(node, scope);
  const mayGiveView = scope.unit.makesViews && /^(name|member|index|call)$/.test(node.kind);
  return mayGiveView ? (frame) => caughtUp(code(frame)) : code;
}

function compileNode(node: Expr, scope: Scope): Code {
  switch (node.kind) {
    case 'literal':
      return () => node.value;
    case 'template':
      return compileTemplate(node, scope);
    case 'name':
    case 'member':
    case 'index':
      return compileReference(node, scope);
    case 'list':
      return compileItems(node.items, scope);
    case 'map':
      return compileMap(node, scope);
    case 'spread':
      return refuse(
        'invalid-expression',
        '* can spread a list only into a list or into arguments.',
        node.at,
      );
    case 'range': {
      const [from, to] = [scope.expression(node.from), scope.expression(node.to)];
      return (frame) => new Range(from(frame), to(frame), node.operator);
    }
    case 'closure':
      return compileClosure(node, scope);
    case 'unary': {
      if (node.operator === '~') checkPattern(node.operand);
      const [apply, operand] = [
        UNARY_OPERATORS[node.operator as keyof typeof UNARY_OPERATORS],
        scope.expression(node.operand),
      ];
      return (frame) => apply(operand(frame));
    }
    case 'binary':
      return compileBinary(node, scope);
    case 'conditional': {
      const [test, then, otherwise] = [
        scope.expression(node.test),
        scope.expression(node.then),
        scope.expression(node.otherwise),
      ];
      return (frame) => (isTrue(test(frame)) ? then(frame) : otherwise(frame));
    }
    case 'assign':
      return compileAssignment(node, scope);
    case 'update': {
      const by = node.operator === '++' ? 1 : -1;
      return compileChange(
        node.target,
        scope,
        (_, old) => step(old, by),
        node.isPrefix ? 'update' : 'postfix',
      );
    }
    case 'call':
      return compileCall(node, scope);
    case 'reference':
      return compileMethodReference(node, scope);
    case 'new':
      return compileNew(node, scope);
    case 'array':
      return compileArray(node, scope);
    case 'cast':
      return compileCast(node, scope);
    case 'switch':
      return compileSwitch(node, scope, 'yield');
  }
}
