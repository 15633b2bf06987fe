import * as z from 'zod';
import type { Context } from '../../../core/context.js';
import { defineBeanType } from '../../../core/definitions.js';
import { nodeOf } from '../../../core/nodes.js';
import { duration } from '../../../core/options.js';
import { LoadError } from '../../../core/problems.js';
import { wasWritten } from '../../../core/source.js';
import { camelCase } from '../../../core/words.js';
import { checkExceptionClasses } from '../../../support/errors/classes.js';
import type { BreakerRules } from './breaker.js';
import type { BulkheadRules } from './bulkhead.js';

const count = (byDefault: number): z.ZodDefault<z.ZodInt> => z.int().min(1).default(byDefault);
const percentage = (byDefault: number): z.ZodDefault<z.ZodNumber> =>
  z.number().min(1).max(100).default(byDefault);

const COMMON = {
  timeoutEnabled: z.boolean().default(false).describe('Fails a call that takes too long.'),
  timeoutDuration: duration().default(1000).describe('How long that is.'),
  bulkheadEnabled: z.boolean().default(false).describe('Bounds the calls under way at once.'),
};

export const RESILIENCE = z
  .object({
    failureRateThreshold: percentage(50).describe('The percentage of failures that opens it.'),
    slidingWindowSize: count(100).describe('How many of the latest calls, or seconds, count.'),
    slidingWindowType: z
      .enum(['COUNT_BASED', 'TIME_BASED'])
      .default('COUNT_BASED')
      .describe('Whether that size is in calls or seconds.'),
    minimumNumberOfCalls: count(100).describe('It stays closed until the window holds this many.'),
    waitDurationInOpenState: duration().default(60_000).describe('How long it stays open.'),
    permittedNumberOfCallsInHalfOpenState: count(10).describe('The trial calls after that.'),
    maxWaitDurationInHalfOpenState: duration()
      .default(0)
      .describe('It opens again if the trials take longer than this. 0: no limit.'),
    automaticTransitionFromOpenToHalfOpenEnabled: z
      .boolean()
      .default(false)
      .describe('Either value: the first call after the wait is a trial.'),
    slowCallRateThreshold: percentage(100).describe('The percentage of slow calls that opens it.'),
    slowCallDurationThreshold: duration().default(60_000).describe('A longer call is slow.'),
    throwExceptionWhenHalfOpenOrOpenState: z
      .boolean()
      .default(false)
      .describe('With no fallback, fails a refused message rather than passing it on unchanged.'),
    ...COMMON,
    timeoutCancelRunningFuture: z
      .boolean()
      .default(true)
      .describe('A call that has timed out runs no further step.'),
    bulkheadMaxConcurrentCalls: count(25).describe('That bound.'),
    bulkheadMaxWaitDuration: duration().default(0).describe('How long a call waits for a place.'),
    recordException: z
      .array(z.string())
      .optional()
      .describe('Only these classes are failures. Any other counts as success, and is dropped.'),
    ignoreException: z
      .array(z.string())
      .optional()
      .describe('These classes count neither way, and are dropped.'),
  })
  .meta({
    camelModel: 'resilience4jConfiguration',
    tuning: [
      'asynchronous',
      'bulkheadFairCallHandlingEnabled',
      'slidingWindowSynchronizationStrategy',
      'timeoutExecutorService',
      'writableStackTraceEnabled',
    ],
  });

export const FAULT_TOLERANCE = z
  .object({
    requestVolumeThreshold: count(20).describe('How many of the latest calls count.'),
    failureRatio: percentage(50).describe('The percentage of failures that opens it.'),
    delay: duration().default(5000).describe('How long it stays open.'),
    successThreshold: count(1).describe('The trial calls that must pass to close it.'),
    ...COMMON,
    bulkheadMaxConcurrentCalls: count(10).describe('That bound.'),
    bulkheadWaitingTaskQueue: z.int().min(0).default(10).describe('How many more calls may wait.'),
  })
  .meta({
    camelModel: 'faultToleranceConfiguration',
    tuning: [
      'threadOffloadExecutorService',
      'timeoutPoolSize',
      'timeoutScheduledExecutorService',
      'bulkheadExecutorService',
    ],
  });

type Resilience = z.output<typeof RESILIENCE>;
type FaultTolerance = z.output<typeof FAULT_TOLERANCE>;

export interface WrittenConfiguration {
  readonly configuration?: string | undefined;
  readonly resilience4jConfiguration?: Resilience | undefined;
  readonly faultToleranceConfiguration?: FaultTolerance | undefined;
}

class ConfigurationBean {
  constructor(readonly written: WrittenConfiguration) {}
}

export const resilienceBean = defineBeanType({
  name: 'org.apache.camel.model.Resilience4jConfigurationDefinition',
  summary: 'Options that circuit breakers share through `configuration`.',
  options: RESILIENCE,
  create: (options) => new ConfigurationBean({ resilience4jConfiguration: options }),
});

export const faultToleranceBean = defineBeanType({
  name: 'org.apache.camel.model.FaultToleranceConfigurationDefinition',
  summary: 'Options that circuit breakers share through `configuration`.',
  options: FAULT_TOLERANCE,
  create: (options) => new ConfigurationBean({ faultToleranceConfiguration: options }),
});

/** Either dialect of options, in one form. */
export interface Configuration {
  readonly breaker: BreakerRules;
  readonly bulkhead: BulkheadRules | undefined;
  readonly timeout: { readonly after: number; readonly cancels: boolean } | undefined;
  readonly failsWhenOpen: boolean;
  readonly recorded: readonly string[];
  readonly ignored: readonly string[];
  readonly exceptions: Readonly<Record<'open' | 'full' | 'timeout', string>>;
}

/** The step's own options, over those of its `configuration` bean, over the application's properties. */
export async function configure(
  own: WrittenConfiguration,
  context: Context,
): Promise<Configuration> {
  if (own.resilience4jConfiguration && own.faultToleranceConfiguration)
    throw new LoadError('invalid-value', 'circuitBreaker takes only one kind of configuration.');
  const layers = [await sharedConfiguration(own.configuration, context), own];
  const resilience = layers.flatMap((layer) => layer.resilience4jConfiguration ?? []);
  const tolerance = layers.flatMap((layer) => layer.faultToleranceConfiguration ?? []);
  const isTolerance =
    resilience.length === 0 &&
    tolerance.length + context.propertiesUnder('camel.faulttolerance.').size > 0;
  return isTolerance
    ? fromFaultTolerance(await merged(FAULT_TOLERANCE, 'camel.faulttolerance.', tolerance, context))
    : fromResilience(await merged(RESILIENCE, 'camel.resilience4j.', resilience, context), context);
}

async function sharedConfiguration(
  ref: string | undefined,
  context: Context,
): Promise<WrittenConfiguration> {
  if (ref === undefined) return {};
  const where = { option: 'configuration' };
  const bean = await context.bean(ref, where);
  if (!bean.isUserCode && bean.value instanceof ConfigurationBean) return bean.value.written;
  throw new LoadError(
    'invalid-value',
    `The bean "${ref}" does not configure a circuit breaker.`,
    where,
  );
}

async function merged<S extends z.ZodObject>(
  schema: S,
  prefix: string,
  layers: readonly z.output<S>[],
  context: Context,
): Promise<z.output<S>> {
  const properties = [...context.propertiesUnder(prefix)].map(
    ([name, value]) => [camelCase(name), value] as const,
  );
  const node = nodeOf(Object.fromEntries(properties), context.at, true);
  const base = (await context.read(schema, node, `${prefix}*`)) ?? schema.parse({});
  const written = layers.flatMap((layer) =>
    Object.entries(layer).filter(([name]) => wasWritten(layer, name)),
  );
  return { ...base, ...Object.fromEntries(written) };
}

function fromResilience(options: Resilience, context: Context): Configuration {
  const { bulkheadMaxConcurrentCalls: calls, bulkheadMaxWaitDuration: longestWait } = options;
  return {
    breaker: {
      windowSize: options.slidingWindowSize,
      isTimeBased: options.slidingWindowType === 'TIME_BASED',
      minimumCalls: options.minimumNumberOfCalls,
      failureRate: options.failureRateThreshold,
      slowRate: options.slowCallRateThreshold,
      slowAfter: options.slowCallDurationThreshold,
      openFor: options.waitDurationInOpenState,
      trialCalls: options.permittedNumberOfCallsInHalfOpenState,
      trialsMustAllPass: false,
      halfOpenFor: options.maxWaitDurationInHalfOpenState,
    },
    bulkhead: options.bulkheadEnabled ? { calls, waiting: Infinity, longestWait } : undefined,
    timeout: options.timeoutEnabled
      ? { after: options.timeoutDuration, cancels: options.timeoutCancelRunningFuture }
      : undefined,
    failsWhenOpen: options.throwExceptionWhenHalfOpenOrOpenState,
    recorded: checkExceptionClasses(options.recordException ?? [], context),
    ignored: checkExceptionClasses(options.ignoreException ?? [], context),
    exceptions: {
      open: 'io.github.resilience4j.circuitbreaker.CallNotPermittedException',
      full: 'io.github.resilience4j.bulkhead.BulkheadFullException',
      timeout: 'java.util.concurrent.TimeoutException',
    },
  };
}

function fromFaultTolerance(options: FaultTolerance): Configuration {
  const { bulkheadMaxConcurrentCalls: calls, bulkheadWaitingTaskQueue: waiting } = options;
  const exceptions = 'org.eclipse.microprofile.faulttolerance.exceptions';
  return {
    breaker: {
      windowSize: options.requestVolumeThreshold,
      isTimeBased: false,
      minimumCalls: options.requestVolumeThreshold,
      failureRate: options.failureRatio,
      slowRate: 100,
      slowAfter: Infinity,
      openFor: options.delay,
      trialCalls: options.successThreshold,
      trialsMustAllPass: true,
      halfOpenFor: 0,
    },
    bulkhead: options.bulkheadEnabled ? { calls, waiting, longestWait: Infinity } : undefined,
    timeout: options.timeoutEnabled ? { after: options.timeoutDuration, cancels: true } : undefined,
    failsWhenOpen: false,
    recorded: [],
    ignored: [],
    exceptions: {
      open: `${exceptions}.CircuitBreakerOpenException`,
      full: `${exceptions}.BulkheadException`,
      timeout: `${exceptions}.TimeoutException`,
    },
  };
}
