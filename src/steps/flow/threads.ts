import * as z from 'zod';
import { defineStep } from '../../core/definitions.js';
import { JavaException } from '../../core/java/exceptions.js';
import { handOff } from '../../support/hand-off.js';
import { poolSize } from '../routing/fan-out.js';
import { Permits } from './permits.js';
import { placeKey } from './place.js';

const DEFAULT_POOL_SIZE = 10;
const DEFAULT_MAX_POOL_SIZE = 20;

export const threads = defineStep({
  name: 'threads',
  summary: 'Runs the rest of the route for a number of messages at once, and queues the others.',
  example: '- threads: {poolSize: 5, maxQueueSize: 100, rejectedPolicy: Abort}',
  options: z
    .object({
      poolSize: z.int().min(0).optional().describe('How many run at once; 10 by default.'),
      maxPoolSize: z.int().min(1).optional().describe('How many may run while the queue is full.'),
      maxQueueSize: z.int().default(1000).describe('How many may wait; -1 for no limit.'),
      rejectedPolicy: z
        .enum(['Abort', 'CallerRuns', 'Block'])
        .optional()
        .describe('With all places taken, Abort fails a message; the others hold up its sender.'),
      callerRunsWhenRejected: z.boolean().default(true).describe('If false, the policy is Abort.'),
      executorService: z
        .string()
        .optional()
        .describe('A thread pool profile, which gives the poolSize.')
        .meta({ formerly: ['executorServiceRef'] }),
    })
    .meta({ tuning: ['keepAliveTime', 'timeUnit', 'allowCoreThreadTimeOut', 'threadName'] }),
  compile(options, route) {
    const { maxQueueSize, rejectedPolicy, maxPoolSize } = options;
    const written = options.poolSize ?? poolSize(options.executorService, route);
    const size = Math.max(1, written ?? Math.min(DEFAULT_POOL_SIZE, maxPoolSize ?? Infinity));
    const most = maxPoolSize ?? (written === undefined ? DEFAULT_MAX_POOL_SIZE : size);
    const aborts = rejectedPolicy ? rejectedPolicy === 'Abort' : !options.callerRunsWhenRejected;
    const { pool } = route.shared(`${placeKey(route, 'threads')} of ${size}`, () => ({
      pool: new Permits(size),
    }));

    return (exchange) => {
      if (!pool.tryEnter(exchange)) {
        if (maxQueueSize < 0 || pool.waiting < maxQueueSize) {
          handOff(exchange);
          return pool.wait(exchange);
        }
        if (pool.inUse >= most) {
          if (!aborts) return pool.wait(exchange);
          const message = `All ${most} places of the pool and ${maxQueueSize} of its queue are taken.`;
          throw new JavaException('java.util.concurrent.RejectedExecutionException', message);
        }
        pool.enter(exchange);
      }
      handOff(exchange);
      return undefined;
    };
  },
});
