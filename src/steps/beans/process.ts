import * as z from 'zod';
import { andThen } from '../../core/awaitable.js';
import { defineStep } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';

export const process = defineStep({
  name: 'process',
  summary: "Hands the exchange to a function, or to a bean's method `process`.",
  example: `- process:
    ref: "#class:org.apache.camel.support.processor.ConvertBodyProcessor('String')"`,
  options: z
    .object({ ref: z.string().describe("The bean's name, or #class: and its class.") })
    .meta({ shorthand: 'ref' }),
  async compile({ ref }, route) {
    const bean = await route.bean(ref, { option: 'ref' });
    const { outline, className } = bean;
    const lacksMethod = bean.isUserCode
      ? outline?.complete && outline.kind !== 'function' && !outline.methods.has('process')
      : !processorOf(bean.value);
    const message = `${className} is not a processor: it has no method "process".`;
    if (lacksMethod) throw new LoadError('invalid-value', message, { option: 'ref' });
    return (exchange) => {
      const processor = processorOf(bean.value);
      if (!processor) throw new JavaException('java.lang.IllegalArgumentException', message);
      return andThen(processor.call(bean.value, exchange), () => undefined);
    };
  },
});

function processorOf(value: unknown): ((exchange: unknown) => unknown) | undefined {
  const method =
    typeof value === 'function' ? value : (value as { process?: unknown } | null)?.process;
  return typeof method === 'function' ? (method as (exchange: unknown) => unknown) : undefined;
}
