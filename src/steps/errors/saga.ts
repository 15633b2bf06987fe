import * as z from 'zod';
import type { RouteContext } from '../../core/context.js';
import { defineBeanType, defineStep } from '../../core/definitions.js';
import { Exchange } from '../../core/exchange.js';
import { noteFailure } from '../../core/failure.js';
import { duration, endpoint, expression, steps } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import type { Processor } from '../../core/processor.js';
import { noteUnshared } from '../../state/unshared.js';
import { describeException } from '../../support/errors/failure-log.js';
import { retryWait } from '../../support/errors/retry-wait.js';
import {
  illegalState,
  type Saga,
  SAGA_HEADER,
  SAGA_PROPERTY,
  sagasOf,
  type Verdict,
} from '../../support/errors/sagas.js';
import { openSagas } from '../../support/errors/settings.js';

const RETRIES = z.object({
  maxRetryAttempts: z
    .int()
    .min(0)
    .default(5)
    .describe('Retries of a failed compensation or completion.'),
  retryDelayInMilliseconds: duration().default(5000).describe('The wait before each.'),
});

class SagaService {
  constructor(readonly retries: z.output<typeof RETRIES>) {}
}

export const inMemorySagaService = defineBeanType({
  name: 'org.apache.camel.saga.InMemorySagaService',
  summary: 'Sets how saga actions are retried. Sagas work without one too.',
  options: RETRIES,
  implements: ['org.apache.camel.saga.CamelSagaService'],
  create: (options) => new SagaService(options),
});

const OPTIONS = z.object({
  propagation: z
    .enum(['REQUIRED', 'REQUIRES_NEW', 'MANDATORY', 'SUPPORTS', 'NOT_SUPPORTED', 'NEVER'])
    .default('REQUIRED')
    .describe('Whether it joins the saga that the message is in, begins one, or does without.'),
  completionMode: z
    .enum(['AUTO', 'MANUAL'])
    .default('AUTO')
    .describe('MANUAL leaves the end to saga:complete, saga:compensate or the timeout.'),
  timeout: duration()
    .optional()
    .meta({ formerly: ['timeoutInMilliseconds'] })
    .describe('Compensates the saga if it has not ended by then.'),
  compensation: endpoint().optional().describe('Is called if the saga fails, to undo this part.'),
  completion: endpoint().optional().describe('Is called if the saga succeeds.'),
  option: z
    .array(
      z.object({
        key: z
          .string()
          .meta({ formerly: ['optionName'] })
          .describe("The header's name."),
        expression: expression(),
      }),
    )
    .default([])
    .describe('Values to keep, which those two get as headers.'),
  sagaService: z
    .string()
    .optional()
    .meta({ formerly: ['sagaServiceRef'] })
    .describe('An InMemorySagaService bean.'),
  steps: steps(),
});

type Options = z.output<typeof OPTIONS>;

export const saga = defineStep({
  name: 'saga',
  summary: 'Makes the steps after it part of a saga, which as a whole is completed or compensated.',
  example: `- saga:
    compensation: log:cancel
    option:
      - key: booking
        simple: "\${header.id}"
- log: Booked`,
  options: OPTIONS,
  takesRest: true,
  async compile(options, route) {
    const { propagation, completionMode } = options;
    const nested = route.pipeline([...options.steps, ...route.rest]);
    const sagas = sagasOf(route);
    const limit = route.setting(openSagas);
    const join = await compileJoin(options, route);
    const mayBegin = propagation === 'REQUIRED' || propagation === 'REQUIRES_NEW';
    if (completionMode === 'MANUAL')
      noteUnshared(route, 'Only the process that began this saga could end it.');
    if (completionMode === 'MANUAL' && !mayBegin)
      throw new LoadError('invalid-value', 'Only a step that can begin a saga may be MANUAL.', {
        option: 'completionMode',
      });

    async function run(exchange: Exchange, current: Saga | undefined): Promise<void> {
      if (current) await join(exchange, current);
      await nested(exchange);
    }

    async function runAndEnd(exchange: Exchange, own: Saga): Promise<void> {
      try {
        await run(exchange, own);
      } catch (thrown) {
        const error = noteFailure(thrown, exchange);
        // A compensation that fails has been logged; the caller needs the first failure.
        await own.end('compensate').catch(() => undefined);
        throw error;
      }
      await own.end(exchange.rollbackOnly ? 'compensate' : 'complete');
    }

    return async (exchange) => {
      const outer = sagas.of(exchange);
      if (propagation === 'MANDATORY' && !outer)
        throw illegalState('Exchange is not part of a saga');
      if (propagation === 'NEVER' && outer)
        throw illegalState('Route cannot handle exchanges that are joining a saga');
      const isNew = propagation === 'REQUIRES_NEW' || (propagation === 'REQUIRED' && !outer);
      const inherited = propagation === 'NOT_SUPPORTED' ? undefined : outer;
      const own = isNew ? sagas.begin(limit) : undefined;
      setSaga(exchange, own ?? inherited);
      try {
        await (own && completionMode === 'AUTO'
          ? runAndEnd(exchange, own)
          : run(exchange, own ?? inherited));
      } finally {
        setSaga(exchange, outer);
      }
    };
  },
});

function setSaga({ headers, properties }: Exchange, current: Saga | undefined): void {
  if (current) {
    headers.set(SAGA_HEADER, current.id);
    properties.set(SAGA_PROPERTY, current.id);
  } else {
    headers.delete(SAGA_HEADER);
    properties.delete(SAGA_PROPERTY);
  }
}

async function retriesOf(
  ref: string | undefined,
  route: RouteContext,
): Promise<z.output<typeof RETRIES>> {
  const where = { option: 'sagaService' };
  const bean = await (ref === undefined
    ? route.onlyBean(inMemorySagaService.name)
    : route.bean(ref, where));
  if (!bean) return RETRIES.parse({});
  if (!bean.isUserCode && bean.value instanceof SagaService) return bean.value.retries;
  throw new LoadError('invalid-value', 'sagaService must be an InMemorySagaService.', where);
}

async function compileJoin(
  options: Options,
  route: RouteContext,
): Promise<(exchange: Exchange, saga: Saga) => Promise<void>> {
  const values = options.option.map(({ key, expression: model }) => ({
    key,
    value: route.expression(model),
  }));
  const actions: Record<Verdict, Processor | undefined> = {
    complete: options.completion && route.producer(options.completion),
    compensate: options.compensation && route.producer(options.compensation),
  };
  const { maxRetryAttempts, retryDelayInMilliseconds } = await retriesOf(
    options.sagaService,
    route,
  );
  const wait = retryWait(route);

  async function tell(verdict: Verdict, id: string, message: Exchange): Promise<boolean> {
    const action = actions[verdict];
    if (!action) return true;
    const attempts = { succeeded: false };
    await route.runDetached(message, async () => {
      for (let retries = 0, mayWait = true; ; retries++) {
        const attempt = new Exchange(message.headers.copy(), undefined, message.transaction);
        await route.runDetached(attempt, action);
        attempts.succeeded = !attempt.exception;
        if (!attempt.exception) return;
        if (retries >= maxRetryAttempts || !mayWait) {
          const words = `Gave up trying to ${verdict} the saga ${id}: ${describeException(attempt.exception)}`;
          route.log.write('error', words, { at: route.at, exchange: attempt });
          return;
        }
        mayWait = await wait(retryDelayInMilliseconds, true);
      }
    });
    return attempts.succeeded;
  }

  return async (exchange, current) => {
    const message = new Exchange(undefined, undefined, exchange.transaction);
    message.headers.set(SAGA_HEADER, current.id);
    for (const { key, value } of values) message.headers.set(key, await value(exchange));
    current.join((verdict) => tell(verdict, current.id, message), options.timeout);
  };
}
