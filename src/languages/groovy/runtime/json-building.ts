import type { PlainMap } from '../../../core/java/maps.js';
import { isCollection, itemsOf } from './basics.js';
import { put } from './maps.js';
import { Closure, ScriptRefusal } from './values.js';

/** The object that the running builder closure fills. Scripts never wait, so one at a time will do. */
let current: PlainMap | undefined;

/** The object that the closure describes, with a member for each call in it. */
export function build(closure: Closure, ...args: unknown[]): PlainMap {
  const [outer, content] = [current, {}];
  current = content;
  try {
    closure.invoke(closure.arity === 0 ? [] : args);
  } finally {
    current = outer;
  }
  return content;
}

export const buildEach = (items: unknown[], closure: Closure): unknown[] =>
  items.map((item) => build(closure, item));

/** As in Groovy, a nested closure runs only when the JSON is written. */
class Nested extends Closure {
  override toJSON(): unknown {
    return build(this);
  }
}

/** `name value`, `name { ... }`, `name a, b` or `name(items) { ... }`. */
export function addMember(name: string, args: unknown[]): unknown {
  if (!current) throw new ScriptRefusal(`${name} is called outside its JsonBuilder.`);
  const [first, second] = args;
  let value: unknown = args;
  if (args.length === 1)
    value = first instanceof Closure ? new Nested(first.arity, first.invoke) : first;
  else if (args.length === 2 && isCollection(first) && second instanceof Closure)
    value = buildEach(itemsOf(first), second);
  put(current, name, value);
  return value;
}
