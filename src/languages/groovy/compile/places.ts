import { isMap } from '../../../core/java/maps.js';
import { missingProperty, reader, writer } from '../library/dispatch.js';
import { print } from '../runtime/basics.js';
import { getAt, putAt, subscript } from '../runtime/indexing.js';
import type { Run } from '../runtime/run.js';
import { failure } from '../runtime/values.js';
import type { Expr, ExprOf } from '../syntax/ast.js';
import { refuse } from '../syntax/scanner.js';
import type { Code, Frame } from './frame.js';
import { compileName, compileNameStore } from './names.js';
import { navigate } from './operands.js';
import type { Scope } from './scope.js';

/** A property or an index, apart from the object that has it. */
interface Accessor {
  readonly key: Code;
  readonly read: (run: Run, receiver: unknown, key: unknown) => unknown;
  readonly write: (run: Run, receiver: unknown, key: unknown, value: unknown) => void;
}

function writeProperty(name: string): Accessor['write'] {
  const write = writer(name);
  return (run, receiver, _, value) => {
    if (receiver === null)
      throw failure('NullPointerException', `Cannot set property '${name}' on null object`);
    if (!write(run, receiver, value)) throw missingProperty(name, receiver);
  };
}

function accessorOf(node: ExprOf<'member' | 'index'>, scope: Scope): Accessor {
  const key = node.kind === 'index' ? node.index : node.name;
  if (typeof key === 'string')
    return { key: () => key, read: reader(key), write: writeProperty(key) };
  const code = scope.expression(key);
  const isProperty = (receiver: unknown, index: unknown): boolean =>
    typeof index === 'string' && !isMap(receiver);
  return {
    key: (frame) => subscript(code(frame)),
    read: (run, receiver, index) =>
      isProperty(receiver, index) ? reader(print(index))(run, receiver) : getAt(receiver, index),
    write(run, receiver, index, value) {
      if (isProperty(receiver, index)) writeProperty(print(index))(run, receiver, index, value);
      else putAt(receiver, index, value);
    },
  };
}

export function compileAccess(node: ExprOf<'member' | 'index'>, scope: Scope): Code {
  const object = scope.expression(node.object);
  if (node.kind === 'member' && typeof node.name === 'string' && node.navigation === 'plain') {
    const read = reader(node.name);
    return (frame) => read(frame.run, object(frame));
  }
  const { key, read } = accessorOf(node, scope);
  return navigate(object, node.navigation, (frame, receiver) =>
    read(frame.run, receiver, key(frame)),
  );
}

/** Gives a place its new value. `current` is null where the old one is only replaced. */
export type Change = (frame: Frame, current: unknown) => unknown;

/** Changes a variable, property or item, whose object and index are evaluated once. Gives the new value, or the old. */
export function compileChange(
  target: Expr,
  scope: Scope,
  change: Change,
  mode: 'replace' | 'update' | 'postfix',
): Code {
  if (target.kind === 'name') {
    const store = compileNameStore(target, scope);
    const load = compileName(target, scope);
    const isTyped = scope.find(target.name)?.className !== undefined;
    return (frame) => {
      const before = mode === 'replace' ? null : load(frame);
      const after = change(frame, before);
      store(frame, after);
      return mode === 'postfix' ? before : isTyped ? load(frame) : after;
    };
  }
  if (target.kind !== 'member' && target.kind !== 'index')
    return refuse(
      'invalid-expression',
      'Only a variable, a property or an item can be assigned to.',
      target.at,
    );
  if (target.kind === 'member' && typeof target.name === 'string') scope.unit.keys.add(target.name);
  const object = scope.expression(target.object);
  const { key, read, write } = accessorOf(target, scope);
  const assignsToNull = mode === 'replace' && target.navigation === 'safe';
  return navigate(object, assignsToNull ? 'plain' : target.navigation, (frame, receiver) => {
    if (assignsToNull && receiver === null) return change(frame, null);
    const index = key(frame);
    const before = mode === 'replace' ? null : read(frame.run, receiver, index);
    const after = change(frame, before);
    write(frame.run, receiver, index, after);
    return mode === 'postfix' ? before : after;
  });
}
