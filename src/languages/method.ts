import * as z from 'zod';
import type { Bean, RouteContext } from '../core/context.js';
import { defineLanguage, type LanguageDefinition } from '../core/definitions.js';
import { withValue } from '../core/processor.js';
import {
  beanOfClass,
  compileInvocation,
  targetOf,
  targetOptions,
} from '../support/beans/invoke.js';

const options = z
  .object({
    ...targetOptions,
    expression: z
      .string()
      .optional()
      .describe('Bean and method in one: orders.total or orders?method=total.'),
  })
  .meta({ shorthand: 'expression', camelModel: 'method', tuning: ['validate'] });

/** `name`, `name.method(...)`, `name::method`, `name?method=...`, or the same with a class as the name. */
async function parseCall(text: string, route: RouteContext): Promise<[Bean, string | undefined]> {
  const where = { option: 'expression' };
  const [, name = text, method] =
    /^(.*?)(?:\?method=|::)(.*)$/s.exec(text) ??
    (route.hasBean(text) ? [] : (/^([^(]*)\.([a-z_$][\w$]*(?:\(.*)?)$/s.exec(text) ?? []));
  const isClass = /^(class|type):|^(\w+\.)+[A-Z][\w$]*$/.test(name) && !route.hasBean(name);
  return [await (isClass ? beanOfClass(name, route, where) : route.bean(name, where)), method];
}

export const method = defineLanguage({
  name: 'method',
  summary: "What a bean's method returns.",
  example: `- setHeader:
    name: requestId
    method: {beanType: java.util.UUID, method: randomUUID}`,
  options,
  async compile(given, route) {
    const [bean, called] = given.expression
      ? await parseCall(given.expression, route)
      : [await targetOf(given, route), undefined];
    const where = { option: called === undefined ? 'method' : 'expression' };
    const invocation = await compileInvocation(
      bean,
      { ...given, method: called ?? given.method },
      route,
      where,
    );
    return withValue(invocation, (_, result) => result ?? null);
  },
});

/** The name that `language: bean` knows it by. */
export const bean: LanguageDefinition<typeof options> = { ...method, name: 'bean' };
