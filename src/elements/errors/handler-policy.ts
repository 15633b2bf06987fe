import type { Awaitable } from '../../core/awaitable.js';
import type { RouteContext, RoutePolicy } from '../../core/context.js';
import type { Exchange, Message } from '../../core/exchange.js';
import { noteFailure } from '../../core/failure.js';
import type { StepModel } from '../../core/model.js';
import type { Processor } from '../../core/processor.js';
import type { HandlerOptions } from './error-handler.js';
import type { OnExceptionOptions } from './on-exception.js';
import { copyMessage } from './original.js';
import { isExhausted, Recovery } from './recovery.js';
import { Treatments } from './treatment.js';

/** Steps that deal with the failures within them. */
const SELF_HANDLING = new Set(['doTry', 'circuitBreaker']);

/** Steps whose sends are each retried alone, so that no endpoint gets the message twice. */
const MANY_SENDS = new Set(['recipientList', 'routingSlip', 'dynamicRouter', 'wireTap']);

function shieldsItsSteps({ name, options }: StepModel): boolean {
  const failover = options.failoverLoadBalancer as { inheritErrorHandler?: boolean } | undefined;
  return SELF_HANDLING.has(name) || failover?.inheritErrorHandler === false;
}

/** Whether the route's handler takes the failures of the last of these steps. */
function isCovered(ancestors: readonly StepModel[]): boolean {
  const step = ancestors.at(-1);
  if (!step || ancestors.slice(0, -1).some(shieldsItsSteps)) return false;
  if (!SELF_HANDLING.has(step.name) || step.options.inheritErrorHandler === true) return true;
  // Each part or branch is under the handler as a whole.
  return ['split', 'multicast'].includes(ancestors.at(-2)?.name ?? '');
}

type OnFailure = (exchange: Exchange, thrown: unknown, before?: Message) => Awaitable<void>;

function guard(step: Processor, keepsMessage: boolean, onFailure: OnFailure): Processor {
  // Apart, so that the synchronous path allocates no closure.
  const watch = (waiting: Promise<void>, exchange: Exchange, before?: Message): Promise<void> =>
    waiting.catch((thrown: unknown) => onFailure(exchange, thrown, before));
  return (exchange) => {
    const before = keepsMessage ? copyMessage(exchange) : undefined;
    try {
      const waiting = step(exchange);
      return waiting === undefined ? undefined : watch(waiting, exchange, before);
    } catch (thrown) {
      return onFailure(exchange, thrown, before);
    }
  };
}

/**
 * For a route with no handler of its own, in an application that has some. As in Camel, its
 * failures are final: the handler of a route that calls it does not get them.
 */
export const finalFailures: RoutePolicy = {
  order: 10,
  handlesErrors: true,
  wrapStep(step, _, { ancestors }) {
    if (ancestors.length > 1 || !isCovered(ancestors)) return step;
    const guarded = guard(step, false, (exchange, thrown) => {
      const error = noteFailure(thrown, exchange);
      exchange.markExhausted(error);
      throw error;
    });
    return (exchange) => (exchange.depth > 1 ? guarded(exchange) : step(exchange));
  },
};

function mayRetry(options: Partial<HandlerOptions & OnExceptionOptions> | undefined): boolean {
  const { redeliveryPolicy, redeliveryPolicyRef, retryWhileRef, retryWhile } = options ?? {};
  return (redeliveryPolicy ?? redeliveryPolicyRef ?? retryWhileRef ?? retryWhile) !== undefined;
}

/** Puts each step of a route under its error handler and its onException clauses. */
export function handlerPolicy(
  handler: HandlerOptions | undefined,
  clauses: readonly (readonly OnExceptionOptions[])[],
  isExcluded: (policy: RoutePolicy) => boolean,
): RoutePolicy {
  const keepsMessage = mayRetry(handler) || clauses.flat().some(mayRetry);
  let recovery: Recovery | undefined;

  const protect = (step: Processor): Processor =>
    guard(step, keepsMessage, (exchange, thrown, message) => {
      const error = noteFailure(thrown, exchange);
      if (!recovery || isExhausted(exchange, error)) throw error;
      return recovery.recover(exchange, error, message && { step, message });
    });

  return {
    order: 10,
    handlesErrors: true,
    wrapStep: (step, _, { ancestors }) => (isCovered(ancestors) ? protect(step) : step),
    wrapProducer: (send, { ancestors, step }) =>
      MANY_SENDS.has(step?.name ?? '') && isCovered(ancestors) ? protect(send) : send,
    wrapRoute(steps, route: RouteContext) {
      const free = route.without(isExcluded);
      free.afterCompile(async () => {
        recovery = new Recovery(await Treatments.compile(handler, clauses, free), free);
      });
      return steps;
    },
    recover(exchange, error) {
      if (!recovery) throw error;
      return recovery.recover(exchange, error, undefined);
    },
  };
}
