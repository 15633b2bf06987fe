import * as z from 'zod';
import type { Context } from '../../core/context.js';
import { duration, flag } from '../../core/options.js';
import { LoadError, type Where } from '../../core/problems.js';
import { wasWritten } from '../../core/source.js';
import { camelLevel } from '../../support/logging/levels.js';

export const REDELIVERY_POLICY = z
  .object({
    maximumRedeliveries: z
      .int()
      .default(0)
      .describe('How often the failed step is tried again. Negative: without end.'),
    redeliveryDelay: duration().default(1000).describe('The wait before the first retry.'),
    useExponentialBackOff: flag(false, 'Makes each wait longer than the last.'),
    backOffMultiplier: z.number().default(2).describe('How many times longer.'),
    maximumRedeliveryDelay: duration().default(60_000).describe('The longest wait.'),
    useCollisionAvoidance: flag(false, 'Varies each wait at random.'),
    collisionAvoidanceFactor: z.number().default(0.15).describe('By up to this share of it.'),
    delayPattern: z
      .string()
      .optional()
      .describe('Waits by retry number: `1:100;4:5000` waits 5 s from the fourth on.'),
    disableRedelivery: flag(false, 'Turns retries off.'),
    allowRedeliveryWhileStopping: flag(true, 'Goes on retrying for a while during shutdown.'),
    asyncDelayedRedelivery: flag(false, 'Either value: a wait never blocks other messages.'),
    logRetryAttempted: flag(true, 'Logs each failed attempt.'),
    retryAttemptedLogLevel: camelLevel().default('DEBUG').describe('At this level.'),
    retryAttemptedLogInterval: z.int().default(1).describe('Logs only every nth attempt.'),
    logRetryStackTrace: flag(false, "Adds the exception's causes and stack to those records."),
    logExhausted: flag(true, 'Logs a message that has failed for good.'),
    retriesExhaustedLogLevel: camelLevel().default('ERROR').describe('At this level.'),
    logStackTrace: flag(true, "Adds the exception's causes and stack to that record."),
    logExhaustedMessageHistory: flag(true, 'Adds the steps that the message went through.'),
    logExhaustedMessageBody: flag(false, 'Adds the start of its body, masked.'),
    logHandled: flag(false, 'Logs failures that were handled too.'),
    logContinued: flag(false, 'Logs failures after which the route continued too.'),
    logNewException: flag(true, 'Logs a failure of the dead letter endpoint itself.'),
    ref: z.string().optional().describe('A RedeliveryPolicy bean to take the options from.'),
  })
  .meta({ camelModel: 'redeliveryPolicy', shorthand: 'ref' });

export type RedeliveryPolicy = z.output<typeof REDELIVERY_POLICY>;

export const NO_REDELIVERY: RedeliveryPolicy = REDELIVERY_POLICY.parse({});

/** The value of a RedeliveryPolicy bean. */
export class RedeliveryPolicyBean {
  constructor(readonly policy: RedeliveryPolicy) {}
}

interface PolicyOwner {
  readonly redeliveryPolicy?: RedeliveryPolicy | undefined;
  readonly redeliveryPolicyRef?: string | undefined;
}

/** The policy that a handler or clause gives, on top of the one that it inherits. */
export async function resolvePolicy(
  owner: PolicyOwner,
  inherited: RedeliveryPolicy,
  context: Context,
): Promise<RedeliveryPolicy | undefined> {
  const { redeliveryPolicy: own, redeliveryPolicyRef } = owner;
  const ref = redeliveryPolicyRef ?? own?.ref;
  const option = redeliveryPolicyRef === undefined ? 'redeliveryPolicy' : 'redeliveryPolicyRef';
  const base =
    ref === undefined ? undefined : await policyBean(ref, context, { in: owner, option });
  if (!own) return base;
  checkDelayPattern(own);
  const written = Object.entries(own).filter(([name]) => wasWritten(own, name));
  return { ...(base ?? inherited), ...Object.fromEntries(written) };
}

async function policyBean(ref: string, context: Context, where: Where): Promise<RedeliveryPolicy> {
  const bean = await context.bean(ref, where);
  if (!bean.isUserCode && bean.value instanceof RedeliveryPolicyBean) return bean.value.policy;
  throw new LoadError('invalid-value', `The bean "${ref}" is not a RedeliveryPolicy.`, where);
}

export function checkDelayPattern(policy: RedeliveryPolicy): void {
  const { delayPattern } = policy;
  if (!delayPattern || /^(\s*\d+\s*:\s*\d+\s*(;\s*|$))+$/.test(delayPattern)) return;
  throw new LoadError(
    'invalid-value',
    'delayPattern is a list of retry:milliseconds, such as "1:100;4:5000".',
    { in: policy, option: 'delayPattern' },
  );
}

export function mostRedeliveries(policy: RedeliveryPolicy): number {
  return policy.disableRedelivery ? 0 : policy.maximumRedeliveries;
}

/** The wait before retry number `counter`, given the one before it, or 0. */
export function nextDelay(policy: RedeliveryPolicy, previous: number, counter: number): number {
  if (policy.delayPattern) return delayByPattern(policy.delayPattern, counter);
  let delay = previous || policy.redeliveryDelay;
  if (previous > 0 && policy.useExponentialBackOff && policy.backOffMultiplier > 1)
    delay *= policy.backOffMultiplier;
  if (policy.useCollisionAvoidance)
    delay += delay * policy.collisionAvoidanceFactor * (Math.random() * 2 - 1);
  const { maximumRedeliveryDelay: longest } = policy;
  return Math.round(longest > 0 ? Math.min(delay, longest) : delay);
}

function delayByPattern(pattern: string, counter: number): number {
  let delay = 0;
  for (const [, from, milliseconds] of pattern.matchAll(/(\d+)\s*:\s*(\d+)/g)) {
    if (Number(from) > counter) break;
    delay = Number(milliseconds);
  }
  return delay;
}
