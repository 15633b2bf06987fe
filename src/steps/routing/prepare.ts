import * as z from 'zod';
import { andThen } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Processor } from '../../core/processor.js';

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
  const bean = await route.bean(reference, { option: 'onPrepare' });
  return (exchange) => {
    const { value } = bean;
    const method: unknown =
      typeof value === 'function' ? value : Reflect.get(Object(value) as object, 'process');
    if (typeof method === 'function')
      return andThen<unknown, undefined>(method.call(value, exchange), () => undefined);
    const message = `${bean.className} has no method "process".`;
    throw new JavaException('java.lang.IllegalArgumentException', message);
  };
}
