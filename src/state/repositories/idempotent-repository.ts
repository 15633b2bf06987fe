import { andThen, type Awaitable } from '../../core/awaitable.js';
import type { Bean, Context } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import { JavaException } from '../../core/java/exceptions.js';
import { LoadError, type Where } from '../../core/problems.js';
import type { Keys } from '../store.js';
import { noteUnshared, SET_STATE } from '../unshared.js';

const textOf = (key: unknown): string => toText(key) ?? '';

/** The bean. Routes may call the methods of Camel's IdempotentRepository on it. */
export class IdempotentRepository {
  constructor(
    readonly keys: Keys,
    readonly shared: boolean,
  ) {}

  add(key: unknown): Awaitable<boolean> {
    return andThen(
      this.keys.claim(textOf(key)),
      (result) => result === 'claimed' && this.confirm(key),
    );
  }

  contains(key: unknown): Awaitable<boolean> {
    return this.keys.isConfirmed(textOf(key));
  }

  confirm(key: unknown): Awaitable<boolean> {
    return andThen(this.keys.confirm(textOf(key)), () => true);
  }

  remove(key: unknown): Awaitable<boolean> {
    return andThen(this.contains(key), (was) => andThen(this.keys.forget(textOf(key)), () => was));
  }
}

/** The keys of the repository bean that a step or endpoint names. */
export async function repositoryKeys(
  reference: string,
  context: Context,
  where: Where,
): Promise<Keys> {
  const bean = await context.bean(reference, where);
  if (bean.isUserCode) return usersKeys(bean);
  const { value, className } = bean;
  if (!(value instanceof IdempotentRepository))
    throw new LoadError('invalid-value', `${className} is not an idempotent repository.`, where);
  if (!value.shared)
    noteUnshared(
      context,
      `${className} keeps its keys in one process. Name no repository. ${SET_STATE}`,
    );
  return value.keys;
}

/** A user's object with add, contains, remove and, if it likes, confirm. */
function usersKeys(bean: Bean): Keys {
  const claimed = new Set<string>();
  function call(name: string, key: string): Awaitable<unknown> {
    const method: unknown = Reflect.get(Object(bean.value) as object, name);
    if (typeof method === 'function') return method.call(bean.value, key);
    if (name === 'confirm') return true;
    const message = `The idempotent repository ${bean.className} has no method "${name}".`;
    throw new JavaException('java.lang.IllegalArgumentException', message);
  }
  function forget(key: string): Awaitable<void> {
    claimed.delete(key);
    return andThen(call('remove', key), () => undefined);
  }
  return {
    claim: (key) =>
      andThen(call('add', key), (added) => (added && claimed.add(key) ? 'claimed' : 'confirmed')),
    confirm: (key) =>
      andThen(claimed.delete(key) || call('add', key), () =>
        andThen(call('confirm', key), () => undefined),
      ),
    release: (key) => (claimed.has(key) ? forget(key) : undefined),
    isConfirmed: (key) => andThen(call('contains', key), Boolean),
    forget,
  };
}
