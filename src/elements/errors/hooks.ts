import type { RouteContext } from '../../core/context.js';
import { isTruthy } from '../../core/convert.js';
import {
  type Expression,
  type Predicate,
  type Processor,
  withValue,
} from '../../core/processor.js';
import { compileInvocation, resultAsBody } from '../../support/beans/invoke.js';

type Refs<Option extends string> = Readonly<Partial<Record<Option, string | undefined>>>;

async function invocation<Option extends string>(
  options: Refs<Option>,
  option: Option,
  route: RouteContext,
): Promise<Expression | undefined> {
  const ref = options[option];
  if (ref === undefined) return undefined;
  const where = { in: options, option };
  return compileInvocation(await route.bean(ref, where), { scope: 'Singleton' }, route, where);
}

/** The processor bean that an option names, if it does. */
export async function beanProcessor<Option extends string>(
  options: Refs<Option>,
  option: Option,
  route: RouteContext,
): Promise<Processor | undefined> {
  const call = await invocation(options, option, route);
  return call && resultAsBody(call);
}

export async function beanPredicate<Option extends string>(
  options: Refs<Option>,
  option: Option,
  route: RouteContext,
): Promise<Predicate | undefined> {
  const call = await invocation(options, option, route);
  return call && withValue(call, (_, result) => isTruthy(result));
}
