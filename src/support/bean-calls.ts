import * as z from 'zod';
import { andThen } from '../core/awaitable.js';
import type { Bean, RouteContext } from '../core/context.js';
import { JavaException } from '../core/java/exceptions.js';
import type { Processor } from '../core/processor.js';

export const onPrepare = z
  .string()
  .optional()
  .describe('A processor bean that adjusts each copy before it is sent.')
  .meta({ formerly: ['onPrepareRef'] });

export async function compilePrepare(
  reference: string | undefined,
  route: RouteContext,
): Promise<Processor | undefined> {
  if (reference === undefined) return undefined;
  const process = beanMethod(await route.bean(reference, { option: 'onPrepare' }), 'process');
  return (exchange) => andThen(process(exchange), () => undefined);
}

/** Calls a bean's method, or the bean itself if it is a function. */
export function beanMethod(bean: Bean, name: string): (...values: unknown[]) => unknown {
  return (...values) => {
    const { value } = bean;
    const method: unknown =
      typeof value === 'function' ? value : Reflect.get(Object(value) as object, name);
    if (typeof method === 'function') return method.apply(value, values) as unknown;
    const message = `${bean.className} has no method "${name}".`;
    throw new JavaException('java.lang.IllegalArgumentException', message);
  };
}
