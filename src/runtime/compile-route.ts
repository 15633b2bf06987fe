import type { Awaitable } from '../core/awaitable.js';
import type { Consumer } from '../core/consumer.js';
import type { RouteContext, RoutePolicy } from '../core/context.js';
import { Exchange } from '../core/exchange.js';
import { JavaException } from '../core/java/exceptions.js';
import type { RouteModel } from '../core/model.js';
import { doNothing, type Processor } from '../core/processor.js';
import type { RouteInfo } from '../core/trail.js';
import type { Placeholders } from '../dsl/placeholders.js';
import { messageReceiver } from '../steps/routing/variable-transfer.js';
import { routeDepth } from './limits.js';
import { MemoryLedger } from './memory-ledger.js';
import type { Load } from './load.js';
import { RouteScope } from './route-scope.js';
import { passesRouteFilter, settingsAllowStart } from './route-selection.js';

export type PolicyFactory = (
  route: RouteContext,
) => Awaitable<RoutePolicy | RoutePolicy[] | undefined>;

export interface CompiledRoute {
  readonly info: RouteInfo;
  readonly model: RouteModel;
  readonly load: Load;
  readonly enter: Processor;
  /** The way in for an exchange that has failed in the consumer. */
  readonly bridge: Processor;
  readonly consumer: Consumer;
  /** Equal for two consumers that would behave alike, so that the running one can carry over. */
  readonly consumerKey: string;
}

/** The scope of a route before its policies are known. */
export function routeScope(
  load: Load,
  placeholders: Placeholders,
  model: RouteModel,
  id: string,
): RouteScope {
  const { options, at, from } = model;
  const info: RouteInfo = {
    id,
    description: options.description,
    group: options.group,
    endpoint: from.uri,
    at,
    variables: load.host.routeVariables(id),
    stopped: options.autoStartup === false,
  };
  const frame = { load, placeholders, at, options, info, model };
  return new RouteScope({
    ...frame,
    enterRoute: doNothing,
    policies: [],
    step: undefined,
    ancestors: [],
    rest: [],
  });
}

/** Whether the route passes the filter settings, and its `precondition` if it has one. */
export async function isWanted(scope: RouteScope): Promise<boolean> {
  if (!passesRouteFilter(scope, scope.info)) return false;
  const { precondition } = scope.model.options;
  if (!precondition) return true;
  const { load } = scope.frame;
  const errorsBefore = load.problems.errorCount;
  const holds = scope.predicate(precondition);
  await load.settle();
  if (precondition.faulty || load.problems.errorCount > errorsBefore) return true;
  return (await scope.guarded(() => holds(new Exchange()))) ?? true;
}

export async function compileRoute(
  bare: RouteScope,
  factories: readonly PolicyFactory[],
): Promise<CompiledRoute> {
  const { info, model, load } = bare.frame;
  if (!settingsAllowStart(bare, info)) info.stopped = true;
  info.memory = MemoryLedger.of(bare);
  const policies: RoutePolicy[] = [];
  for (const policyFor of factories) {
    const policy = await bare.guarded(() => policyFor(bare));
    if (policy) policies.push(...[policy].flat());
  }
  policies.sort((a, b) => (a.order ?? 0) - (b.order ?? 0));

  const scope = bare.with({ policies });
  const steps = scope.pipeline(model.steps);
  const wrapped = policies.reduce(
    (inner, policy) => policy.wrapRoute?.(inner, scope) ?? inner,
    steps,
  );
  const enter = entrance(info, receiving(bare, wrapped), bare.setting(routeDepth));
  const bridge = entrance(info, recovering(policies), Infinity);
  const inputs: string[] = [];
  const consumer = policies.reduce(
    (inner, policy) => policy.wrapConsumer?.(inner) ?? inner,
    await bare.with({ policies, enterRoute: enter, inputs }).consumer(model.from),
  );
  return { info, model, load, enter, bridge, consumer, consumerKey: JSON.stringify(inputs) };
}

/** With `variableReceive` on its `from`, a route starts with the body in that variable. */
function receiving({ model, application }: RouteScope, steps: Processor): Processor {
  if (model.variableReceive === undefined) return steps;
  const receive = messageReceiver(model.variableReceive, application);
  return (exchange) => {
    receive(exchange, exchange);
    exchange.body = null;
    return steps(exchange);
  };
}

function recovering(policies: readonly RoutePolicy[]): Processor {
  const handler = policies.find((policy) => policy.recover !== undefined);
  return (exchange) => {
    const error = exchange.exception as Error;
    exchange.exception = undefined;
    exchange.properties.set('CamelErrorHandlerBridge', true);
    if (!handler) throw error;
    return handler.recover?.(exchange, error);
  };
}

// A route that calls itself from two branches would reach the limit 2^250 times. So a message
// that has done so this often is let in only near the top.
const MOST_OVERRUNS = 1000;
const DEPTH_OF_A_RUNAWAY = 3;

/** Makes the route current while the exchange is in it. */
function entrance(info: RouteInfo, steps: Processor, maxDepth: number): Processor {
  const leave = (exchange: Exchange, caller: RouteInfo | undefined): void => {
    exchange.route = caller ?? info;
    exchange.depth--;
  };
  const leaveAfter = (
    waiting: Promise<void>,
    exchange: Exchange,
    caller: RouteInfo | undefined,
  ): Promise<void> =>
    waiting.finally(() => {
      leave(exchange, caller);
    });
  let overruns: WeakMap<object, number> | undefined;
  const isRunaway = ({ depth, transaction }: Exchange): boolean =>
    depth >= DEPTH_OF_A_RUNAWAY && (overruns?.get(transaction) ?? 0) >= MOST_OVERRUNS;
  return (exchange) => {
    if (exchange.depth >= maxDepth || (overruns !== undefined && isRunaway(exchange))) {
      overruns ??= new WeakMap();
      overruns.set(exchange.transaction, (overruns.get(exchange.transaction) ?? 0) + 1);
      const message = `Routes call each other more than ${maxDepth} deep, at ${info.id}. The limit is ${routeDepth.key}.`;
      throw new JavaException('java.lang.IllegalStateException', message);
    }
    const caller = exchange.route;
    exchange.route = info;
    exchange.depth++;
    let waiting: Awaitable<void> = undefined;
    try {
      waiting = steps(exchange);
    } finally {
      if (waiting === undefined) leave(exchange, caller);
    }
    return waiting === undefined ? undefined : leaveAfter(waiting, exchange, caller);
  };
}
