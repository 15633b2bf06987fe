import { andThen, type Awaitable } from '../../core/awaitable.js';
import type { Bean } from '../../core/context.js';
import { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Parameter, Signature } from '../../core/outline.js';
import { methodsOf } from '../beans/choose-method.js';
import { converterFor } from '../beans/parameters.js';
import type { AggregationStrategy } from './strategy.js';

type Method = (...values: unknown[]) => unknown;

/** A user's object as a strategy. Its code exists only once routes start, so each use looks it up. */
export function userStrategy(
  bean: Bean,
  methodName: string | undefined,
  allowNull: boolean,
): AggregationStrategy {
  const methodOf = (name: string): Method | undefined => {
    const member: unknown = Reflect.get(Object(bean.value) as object, name);
    return typeof member === 'function' ? (member.bind(bean.value) as Method) : undefined;
  };
  const required = (name: string): Method => {
    const method = methodOf(name) ?? (typeof bean.value === 'function' && (bean.value as Method));
    if (method) return method;
    const message = `The aggregation strategy ${bean.className} has no method "${name}".`;
    throw new JavaException('java.lang.IllegalArgumentException', message);
  };
  let signatures: ReadonlyMap<string, Signature> | undefined;
  const methods = (): ReadonlyMap<string, Signature> => (signatures ??= methodsOf(bean));
  const notify = (name: string, ...values: unknown[]): Awaitable<void> =>
    andThen(methodOf(name)?.(...values), () => undefined);

  function mergeExchanges(...exchanges: (Exchange | undefined)[]): Awaitable<Exchange | undefined> {
    const merged = required('aggregate')(...exchanges.map((exchange) => exchange ?? null));
    return andThen(merged, (result) => {
      if (result instanceof Exchange) return result;
      if (result === null || result === undefined) return undefined;
      const message = `aggregate() of ${bean.className} must return an exchange. To merge bodies, set aggregationStrategyMethodName.`;
      throw new JavaException('java.lang.IllegalArgumentException', message);
    });
  }

  function mergeBodies(
    name: string,
    aggregated: Exchange | undefined,
    incoming: Exchange | undefined,
  ): Awaitable<Exchange | undefined> {
    const holder = aggregated ?? incoming;
    if (!allowNull && !(aggregated && incoming)) return holder;
    const method = required(name);
    const parameters = methods().get(name)?.parameters;
    const count = Math.max(1, Math.floor((parameters?.length ?? method.length) / 2));
    const merged = method(
      ...argumentsOf(aggregated, count, parameters?.[0]),
      ...argumentsOf(incoming, count, parameters?.[count]),
    );
    return andThen(merged, (body) => {
      if (holder && body !== null && body !== undefined) holder.body = body;
      return holder;
    });
  }

  if (methodName !== undefined)
    return {
      aggregate: (aggregated, incoming) => mergeBodies(methodName, aggregated, incoming),
      aggregateNothing: (aggregated) => mergeBodies(methodName, aggregated, undefined),
    };
  return {
    aggregate: mergeExchanges,
    aggregateNothing: (aggregated) => mergeExchanges(aggregated, undefined),
    onCompletion: (aggregated, input) => notify('onCompletion', aggregated, input ?? null),
    timeout: (...values) => notify('timeout', ...values),
    get preComplete() {
      const method = methodOf('preComplete');
      return (
        method &&
        ((aggregated: Exchange | undefined, incoming: Exchange) =>
          andThen(method(aggregated ?? null, incoming), Boolean))
      );
    },
  };
}

/** As in Camel, a method with four parameters also gets the headers, and one with six the properties. */
function argumentsOf(
  exchange: Exchange | undefined,
  count: number,
  bodyParameter: Parameter | undefined,
): unknown[] {
  const body = converterFor(bodyParameter)(exchange?.body, exchange);
  return [body, exchange?.headers ?? null, exchange?.properties ?? null].slice(0, count);
}
