import * as z from 'zod';
import { andThen, type Awaitable } from '../../core/awaitable.js';
import type { Bean, RouteContext } from '../../core/context.js';
import type { Converter } from '../../core/convert.js';
import { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { methodFinder } from '../../core/java/methods.js';
import type { Signature } from '../../core/outline.js';
import { LoadError, type Where } from '../../core/problems.js';
import { type Expression, type Processor, withValue } from '../../core/processor.js';
import { didYouMean } from '../../core/suggest.js';
import { withoutBoundary } from './boundary.js';
import {
  BEAN_PACKAGE,
  candidatesAmong,
  chooseFor,
  methodsOf,
  signatureOfFunction,
} from './choose-method.js';
import { compileMethodCall, type MethodCall } from './method-call.js';
import { bindParameters } from './parameters.js';

export const invocationOptions = {
  method: z
    .string()
    .optional()
    .describe("The method, perhaps with its arguments: greet(${header.name}, 'Hello')."),
  scope: z
    .enum(['Singleton', 'Request', 'Prototype'])
    .default('Singleton')
    .describe(
      'One instance of a class for all messages, one for each message, or one for each call.',
    ),
};

export const targetOptions = {
  ref: z.string().optional().describe("A bean's name."),
  beanType: z.string().optional().describe('A class, in place of a name.'),
  ...invocationOptions,
};

export type Invocation = z.output<z.ZodObject<typeof invocationOptions>>;

type Method = (...values: unknown[]) => unknown;
type Call = (target: unknown, exchange: Exchange) => unknown;

/** The bean that `ref` or `beanType` names. */
export function targetOf(
  { ref, beanType }: { readonly ref?: string | undefined; readonly beanType?: string | undefined },
  route: RouteContext,
): Promise<Bean> {
  if (ref !== undefined) return route.bean(ref, { option: 'ref' });
  if (beanType !== undefined) return beanOfClass(beanType, route, { option: 'beanType' });
  throw new LoadError('missing-option', 'A bean is needed here: give "ref" or "beanType".');
}

/** As in Camel, the one declared bean of a class comes before a new instance. */
export async function beanOfClass(name: string, route: RouteContext, where: Where): Promise<Bean> {
  const className = name.replace(/^#?(class|type):/, '');
  return (await route.onlyBean(className)) ?? route.bean(`#class:${className}`, where);
}

/** Calls a bean's method and gives its result, which is undefined if it returns nothing. */
export async function compileInvocation(
  bean: Bean,
  { method, scope }: Invocation,
  route: RouteContext,
  where: Where = { option: 'method' },
): Promise<Expression> {
  const written = method === undefined ? undefined : await compileMethodCall(method, route, where);
  if (!bean.isUserCode) return builtInInvocation(bean, written, where);
  checkAgainstOutline(bean, written, where);
  let call: Call | undefined;
  const instanceFor = instances(bean, scope);
  return withValue(instanceFor, (exchange, target) =>
    (call ??= userCall(bean, written))(target, exchange),
  );
}

/** The result becomes the body. */
export function resultAsBody(invocation: Expression): Processor {
  return withValue(invocation, (exchange, result) => {
    if (result !== undefined && !(result instanceof Exchange)) exchange.body = result;
  });
}

function instances(bean: Bean, scope: Invocation['scope']): Expression {
  const { newInstance } = bean;
  if (scope === 'Singleton' || !newInstance) return () => bean.value;
  if (scope === 'Prototype') return newInstance;
  const key = `CamelBeanRequestScope-${bean.className}`;
  return (exchange) =>
    exchange.properties.get(key) ??
    andThen(newInstance(), (made) => {
      exchange.properties.set(key, made);
      return made;
    });
}

function checkAgainstOutline(bean: Bean, call: MethodCall | undefined, where: Where): void {
  const { outline, className } = bean;
  if (!outline?.complete || outline.kind === 'function') return;
  if (!call) {
    if (candidatesAmong(outline.methods, bean).length > 0) return;
    throw new LoadError('invalid-value', `${className} has no public method.`, where);
  }
  const { name } = call;
  const signature = outline.methods.get(name);
  if (
    !signature &&
    !outline.fields.has(name) &&
    !outline.fields.has(fieldOfGetter(name)) &&
    name !== 'toString'
  ) {
    const hint = didYouMean(name, outline.methods.keys());
    throw new LoadError('invalid-value', `${className} has no method "${name}".${hint}`, where);
  }
  const [given, taken] = [call.arguments?.length ?? 0, signature?.parameters];
  if (taken && given > taken.length && taken.at(-1)?.name !== '...') {
    const message = `${className}.${name} takes ${taken.length} argument(s), not ${given}.`;
    throw new LoadError('invalid-value', message, where);
  }
}

function fieldOfGetter(name: string): string {
  return name.replace(/^(?:get|is)([A-Z])/, (_, first: string) => first.toLowerCase());
}

/** Made at the first message, when the bean exists. */
function userCall(bean: Bean, written: MethodCall | undefined): Call {
  const { value, outline } = bean;
  if (typeof value === 'function') {
    const name = written?.name ?? '';
    const signature =
      outline?.kind === 'function'
        ? { ...outline, name }
        : signatureOfFunction(name, withoutBoundary(value) as Method);
    const values = argumentsOf(bindParameters(signature, written?.arguments));
    return (target, exchange) => andThen(values(exchange), (all) => (target as Method)(...all));
  }
  const callOf = (signature: Signature): Call => {
    const values = argumentsOf(bindParameters(signature, written?.arguments));
    return (target, exchange) =>
      andThen(values(exchange), (all) =>
        (target as Record<string, Method>)[signature.name]?.(...all),
      );
  };
  const methods = methodsOf(bean);
  if (written) {
    const signature = methods.get(written.name);
    return signature ? callOf(signature) : javaCall(bean, written);
  }
  const candidates = candidatesAmong(methods, bean);
  const calls = new Map(candidates.map((signature) => [signature, callOf(signature)]));
  const [only, other] = calls.values();
  if (only && !other) return only;
  return (target, exchange) =>
    calls.get(chooseFor(exchange.body, candidates, bean))?.(target, exchange);
}

function argumentsOf(
  bound: readonly { value: Expression; convert?: Converter }[],
): Expression<unknown[]> {
  return (exchange): Awaitable<unknown[]> => {
    const values = bound.map(({ value }) => value(exchange));
    const converted = (all: unknown[]): unknown[] =>
      all.map((one, index) => {
        const convert = bound[index]?.convert;
        return convert ? convert(one, exchange) : one;
      });
    return values.some((one) => one instanceof Promise)
      ? Promise.all(values).then(converted)
      : converted(values);
  };
}

/** One of Java's methods on a list, a map or a built-in object, or a getter for a field. */
function javaCall(bean: Bean, { name, arguments: given }: MethodCall): Call {
  const find = methodFinder(name);
  const theBody: Expression = (exchange) => exchange.body;
  const values = argumentsOf((given ?? []).map((value) => ({ value: value ?? theBody })));
  return (target, exchange) => {
    const method = find(target);
    if (!method) {
      const message = `Method with name: ${name} not found on bean: ${bean.className}`;
      throw new JavaException(`${BEAN_PACKAGE}.MethodNotFoundException`, message);
    }
    if (given) return andThen(values(exchange), (all) => method(target, all));
    return method(
      target,
      name === 'process' || name === 'evaluate'
        ? [exchange]
        : takesArgument(target, name, method)
          ? [exchange.body]
          : [],
    );
  };
}

function takesArgument(target: unknown, name: string, method: { length: number }): boolean {
  const own: unknown = Array.isArray(target)
    ? undefined
    : Reflect.get(Object(target) as object, name);
  // Java's methods take the receiver, and a list if they have arguments.
  return typeof own === 'function' ? own.length > 0 : method.length > 1;
}

function builtInInvocation(bean: Bean, written: MethodCall | undefined, where: Where): Expression {
  const { value, className } = bean;
  const call = written ?? { name: 'process', arguments: undefined };
  if (!methodFinder(call.name)(value)) {
    if (!written)
      throw new LoadError('missing-option', `Name the "method" of ${className} to call.`);
    throw new LoadError(
      'unsupported',
      `${className} has no method "${call.name}" in camelts.`,
      where,
    );
  }
  const invoke = javaCall(bean, call);
  return (exchange) => invoke(value, exchange);
}
