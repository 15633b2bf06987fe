import type { EndpointContext } from '../../core/context.js';
import { failedFile, type FailedMessage } from './failed-file.js';
import { reasonOf } from './failures.js';
import { brokerBacklog } from './settings.js';
import type { Received, Receiver } from './source.js';

export type Unacknowledged = FailedMessage & Pick<Received, 'fill' | 'respond'>;

/**
 * For a broker that takes no acknowledgements, and so cannot be slowed down. A message that fails,
 * or that the route has no room for, goes to the file of failed messages.
 */
export function unacknowledged(
  endpoint: EndpointContext,
): (inbox: Receiver, message: Unacknowledged) => void {
  const keep = failedFile(endpoint);
  const limit = endpoint.setting(brokerBacklog);
  const overflow = new Error(`More than ${limit} messages were waiting (${brokerBacklog.key})`);
  let overflowing = 0;
  let nextComplaint = 0;

  function dropped(error: unknown): undefined {
    if (Date.now() < nextComplaint) return;
    nextComplaint = Date.now() + 10_000;
    const line = `Route ${endpoint.info.id} is losing messages: ${reasonOf(error)}.`;
    endpoint.log.write('error', line, { at: endpoint.at });
  }

  return (inbox, message) => {
    if (inbox.backlog < limit)
      inbox.deliver({
        ...message,
        acknowledge: () => undefined,
        failed: (failure) => keep(message, failure).catch(dropped),
      });
    else if (overflowing >= limit) dropped(overflow);
    else {
      overflowing++;
      void keep(message, overflow)
        .catch(dropped)
        .then(() => overflowing--);
    }
  };
}
