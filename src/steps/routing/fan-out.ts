import * as z from 'zod';
import { andThen, type Awaitable, repeat } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { duration } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { type Processor, runToCompletion } from '../../core/processor.js';
import { resolveStrategy, strategyOptions } from '../../support/aggregation/resolve.js';
import type { AggregationStrategy } from '../../support/aggregation/strategy.js';
import { correlatedCopy } from '../../support/copies.js';
import { type Branches, Gathering } from './gathering.js';
import { parallelism } from './limits.js';
import { runInParallel } from './parallel.js';
import { compilePrepare, onPrepare } from '../../support/bean-calls.js';

/** What split, multicast and recipientList share. */
export const fanOutOptions = z.object({
  ...strategyOptions,
  parallelProcessing: z.boolean().default(false).describe('Runs the copies at the same time.'),
  executorService: z
    .string()
    .optional()
    .describe(
      'Implies parallelProcessing; a thread pool profile of this name sets how many at once.',
    )
    .meta({ formerly: ['executorServiceRef'] }),
  streaming: z
    .boolean()
    .default(false)
    .describe('Makes the copies as they are needed, and merges replies in the order of arrival.'),
  stopOnException: z
    .boolean()
    .default(false)
    .describe('Starts no more copies once one has failed.'),
  timeout: duration()
    .default(0)
    .describe('With parallelProcessing: goes on with the replies that came within this time.'),
  onPrepare,
  shareUnitOfWork: z
    .boolean()
    .default(false)
    .describe('A failed copy ends the whole message, which error handlers take as the original.'),
});

export const FAN_OUT_TUNING = ['parallelAggregate', 'synchronous'];

export type FanOut = (exchange: Exchange, branches: Branches) => Awaitable<void>;

export async function compileFanOut(
  options: z.output<typeof fanOutOptions>,
  route: RouteContext,
  defaultStrategy: AggregationStrategy,
): Promise<FanOut> {
  const { timeout, streaming, executorService } = options;
  const parallel = options.parallelProcessing || executorService !== undefined;
  if (timeout > 0 && !parallel)
    throw new LoadError('invalid-value', 'timeout needs parallelProcessing.', {
      option: 'timeout',
    });
  const strategy = (await resolveStrategy(options, route)) ?? defaultStrategy;
  const prepare = await compilePrepare(options.onPrepare, route);
  const width = poolSize(executorService, route) ?? route.setting(parallelism);
  return (exchange, given) => {
    const branches = prepare ? prepared(given, prepare) : given;
    const gathering = new Gathering(exchange, strategy, options, branches);
    const running = parallel
      ? runInParallel(branches, gathering, { width, timeout, inOrder: !streaming, route })
      : runInTurn(branches, gathering);
    return andThen(running, () => gathering.finish());
  };
}

/** The size that `camel.threadpool.config[id]` gives a thread pool profile. */
export function poolSize(id: string | undefined, route: RouteContext): number | undefined {
  if (id === undefined) return undefined;
  const profile = `camel.threadpool.config[${id.replace(/^#(bean:)?/, '')}]`;
  const size = Number(
    route.property(`${profile}.poolSize`) ?? route.property(`${profile}.pool-size`),
  );
  return size >= 1 ? size : undefined;
}

function prepared(branches: Branches, prepare: Processor): Branches {
  return { ...branches, run: (copy) => andThen(prepare(copy), () => branches.run(copy)) };
}

function runInTurn({ next, run }: Branches, gathering: Gathering): Awaitable<void> {
  let index = 0;
  const addAfter = (waiting: Promise<void>, copy: Exchange): Promise<boolean> =>
    waiting.then(() => gathering.add(copy, index++));
  const runOne = (copy: Exchange | undefined): Awaitable<boolean> => {
    if (copy === undefined) return false;
    const waiting = runToCompletion(copy, run);
    return waiting === undefined ? gathering.add(copy, index++) : addAfter(waiting, copy);
  };
  return repeat(() => andThen(next(), runOne));
}

/** Sends a copy of the message to each processor. */
export function copiesFor(exchange: Exchange, processors: readonly Processor[]): Branches {
  const template = correlatedCopy(exchange);
  const destinations = new Map<Exchange, Processor>();
  return {
    next() {
      const index = destinations.size;
      const processor = processors[index];
      if (!processor) return undefined;
      const copy = template.copy();
      copy.properties.set('CamelMulticastIndex', index);
      copy.properties.set('CamelMulticastComplete', index === processors.length - 1);
      destinations.set(copy, processor);
      return copy;
    },
    run: (copy) => destinations.get(copy)?.(copy),
  };
}
