import { JavaClass } from '../../../core/java/types.js';
import { CLASSES } from '../library/classes.js';
import { optionalReader, writer } from '../library/dispatch.js';
import { PRIMITIVES } from '../runtime/casts.js';
import { callFitting, overloadsOf } from '../runtime/signatures.js';
import { failure } from '../runtime/values.js';
import type { Expr, ExprOf } from '../syntax/ast.js';
import { refuseClass } from './class-names.js';
import type { Code, Store } from './frame.js';
import { DELEGATE, type Scope } from './scope.js';

const PACKAGE = /^(java|javax|jakarta|groovy|org|com|net|io)\.([a-z]\w*\.)+[A-Z]\w*$/;
const looksLikeClass = (name: string): boolean => /^[A-Z]\w*[a-z]|^(URL|URI)$/.test(name);

function dottedName(node: Expr, scope: Scope): string | undefined {
  if (node.kind === 'name')
    return scope.find(node.name) || scope.unit.bindings.get(node.name)?.isAssigned
      ? undefined
      : node.name;
  if (node.kind !== 'member' || typeof node.name !== 'string') return undefined;
  const owner = dottedName(node.object, scope);
  return owner && `${owner}.${node.name}`;
}

const startOf = (node: Expr): number => (node.kind === 'member' ? startOf(node.object) : node.at);

/** The class that the node names, if it names one. A class that scripts cannot use is refused. */
export function classNamedBy(node: Expr, scope: Scope): string | undefined {
  if (node.kind === 'index' && node.index.kind === 'list' && node.index.items.length === 0) {
    const item = classNamedBy(node.object, scope);
    return item && `${item}[]`;
  }
  const name = dottedName(node, scope);
  if (name === undefined || PRIMITIVES.has(name)) return name;
  const found = scope.unit.classes.find(name);
  const isForeign =
    PACKAGE.test(name) || (node.kind === 'name' && looksLikeClass(name) && !scope.find(DELEGATE));
  return found ?? (isForeign ? scope.unit.classes.refuse(name, startOf(node)) : undefined);
}

function constantOf(className: string, name: string): unknown {
  const constants = CLASSES.get(className)?.constants ?? {};
  return Object.hasOwn(constants, name) ? constants[name] : undefined;
}

/** `Integer.MAX_VALUE`, `String.class` or `Base64.encoder`. */
export function compileStaticMember(className: string, name: string, at: number): Code {
  const constant = name === 'class' ? new JavaClass(className) : constantOf(className, name);
  if (constant !== undefined) return () => constant;
  const getters = overloadsOf(
    CLASSES.get(className)?.statics ?? {},
    `get${name.charAt(0).toUpperCase()}${name.slice(1)}`,
  );
  if (!getters.some(({ least }) => least === 0))
    refuseClass(`${className}.${name}`, at, name.length);
  return ({ run }) => callFitting(getters, run, null, []);
}

export function compileName({ name, at }: ExprOf<'name'>, scope: Scope): Code {
  const local = scope.find(name)?.slot;
  if (local !== undefined) return ({ cells }) => cells[local]?.value ?? null;
  const imported = scope.unit.classes
    .staticSources(name)
    .find((source) => constantOf(...source) !== undefined);
  if (imported) return compileStaticMember(...imported, at);
  const binding = scope.binding(name, at);
  const readBinding: Code = ({ run }) => {
    const value = run.bindings[binding.slot];
    if (value === undefined)
      throw failure('groovy.lang.MissingPropertyException', `No such property: ${name}`);
    return value;
  };
  const delegate = scope.find(DELEGATE)?.slot;
  binding.isRequired ||= delegate === undefined;
  if (delegate === undefined) return readBinding;
  const read = optionalReader(name);
  return (frame) => {
    const value = read(frame.run, frame.cells[delegate]?.value);
    return value === undefined ? readBinding(frame) : value;
  };
}

export function compileNameStore({ name, at }: { name: string; at: number }, scope: Scope): Store {
  const local = scope.find(name);
  if (local)
    return ({ cells }, value) =>
      void ((cells[local.slot] ??= { value: null }).value = local.cast(value));
  const binding = scope.binding(name, at);
  binding.isAssigned = true;
  const delegate = scope.find(DELEGATE)?.slot;
  const write = writer(name);
  return ({ run, cells }, value) => {
    if (delegate === undefined || !write(run, cells[delegate]?.value, value))
      run.bindings[binding.slot] = binding.cast ? binding.cast(value) : value;
  };
}
