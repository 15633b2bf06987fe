import type { EndpointContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { fileAndLine } from '../../core/source.js';
import type { SedaOptions } from './options.js';
import { Queue } from './queue.js';

/** What the endpoints of one set of routes say about a queue. A reload may change it. */
interface Declared {
  size?: number;
  sizedAt?: string;
  consumerAt?: string;
  multiple?: boolean;
}

export interface QueueEndpoint {
  readonly queue: Queue;
  readonly declared: Declared;
  readonly capacity: () => number;
}

export function queueEndpoint(options: SedaOptions, endpoint: EndpointContext): QueueEndpoint {
  const { log, application } = endpoint;
  const name = `${endpoint.scheme === 'stub' ? 'stub' : 'seda'}:${options.name}`;
  const byName = endpoint.local('queues', () => new Map<string, Declared>());
  const declared = byName.get(name) ?? {};
  // Names from messages are not kept, since there is no end to them.
  if (!endpoint.dynamic) byName.set(name, declared);
  if (options.size !== undefined) {
    if ((declared.size ??= options.size) !== options.size) {
      const message = `${name} has the size ${declared.size} at ${declared.sizedAt ?? ''}.`;
      throw new LoadError('invalid-value', message, { option: 'size' });
    }
    declared.sizedAt ??= fileAndLine(endpoint.at);
  }

  // A queue that has drained may be fed again by another, so a shutdown waits for all together.
  const { queues } = endpoint.shared('queues', () => {
    const all = new Set<Queue>();
    async function drain(): Promise<void> {
      for (let busy; application.stopping.aborted && (busy = [...all].find((one) => one.isBusy));)
        await busy.drain();
    }
    return { queues: all, drain };
  });
  const { queue } = endpoint.shared(`queue ${name}`, () => {
    const created = new Queue(name, log);
    return {
      queue: created,
      start: () => void queues.add(created),
      drain: () => created.drain(),
      stop() {
        queues.delete(created);
        return created.stop();
      },
    };
  });
  return { queue, declared, capacity: () => declared.size ?? options.queueSize };
}
