import * as z from 'zod';
import { andThen } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import { expression, steps } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { withValue } from '../../core/processor.js';
import { toAll } from '../../support/copies.js';
import { byKey, byWeight, type Chooser, inTurn, weightOptions } from './balancers.js';
import { failover, failoverOptions } from './failover.js';
import { branchesOf } from './multicast.js';
import { beanMethod } from '../../support/bean-calls.js';

function policy<S extends z.ZodObject>(name: string, schema: S, summary: string): z.ZodOptional<S> {
  return schema
    .optional()
    .describe(summary)
    .meta({ camelModel: `${name}LoadBalancer`, formerly: [name] });
}

const policies = z.object({
  roundRobinLoadBalancer: policy('roundRobin', z.object({}), 'Takes the steps in turn.'),
  randomLoadBalancer: policy('random', z.object({}), 'Picks a step at random.'),
  weightedLoadBalancer: policy('weighted', weightOptions, 'Shares messages out by weight.'),
  stickyLoadBalancer: policy(
    'sticky',
    z.object({ correlationExpression: expression().describe('The key.') }),
    'Sends messages with the same key to the same step.',
  ),
  topicLoadBalancer: policy('topic', z.object({}), 'Gives every step a copy.'),
  failoverLoadBalancer: policy('failover', failoverOptions, 'Tries the next step when one fails.'),
  customLoadBalancer: policy(
    'custom',
    z.object({ ref: z.string().describe('The bean.') }).meta({ shorthand: 'ref' }),
    "Asks a bean's `choose(exchange, count)` for the index of a step.",
  ),
});

export const loadBalance = defineStep({
  name: 'loadBalance',
  summary: 'Hands each message to one of the nested steps.',
  example: `- loadBalance:
    roundRobinLoadBalancer: {}
    steps:
      - to: log:east
      - to: log:west`,
  options: z.object({ ...policies.shape, steps: steps() }),
  async compile(options, route) {
    const names = policies.keyof().options;
    const chosen = names.filter((name) => options[name] !== undefined);
    if (chosen.length !== 1)
      throw new LoadError(
        chosen.length === 0 ? 'missing-option' : 'invalid-value',
        `loadBalance takes exactly one of ${names.join(', ')}.`,
      );
    const { failoverLoadBalancer: failing } = options;
    const targets = branchesOf(options.steps, route);
    if (targets.length === 0) throw new LoadError('missing-option', 'loadBalance needs steps.');
    if (failing) return failover(failing, targets, route);
    if (options.topicLoadBalancer) return toAll(targets);
    return withValue(await chooser(options, targets.length, route), (exchange, index) => {
      const target = targets[index];
      if (target) return target(exchange);
      const message = `The load balancer chose ${index}, but the steps are 0 to ${targets.length - 1}.`;
      throw new JavaException('java.lang.IllegalStateException', message);
    });
  },
});

async function chooser(
  options: z.output<typeof policies>,
  count: number,
  route: RouteContext,
): Promise<Chooser> {
  const { stickyLoadBalancer: sticky, customLoadBalancer: custom } = options;
  if (options.randomLoadBalancer) return () => Math.floor(Math.random() * count);
  if (options.weightedLoadBalancer) return byWeight(options.weightedLoadBalancer, count);
  if (sticky) return byKey(route.text(sticky.correlationExpression), count);
  if (!custom) return inTurn(count);
  const choose = beanMethod(await route.bean(custom.ref, { in: custom, option: 'ref' }), 'choose');
  return (exchange) => andThen(choose(exchange, count), Number);
}
