import type { Exchange } from '../../core/exchange.js';
import { isLazySequence } from '../../core/java/types.js';
import { claimBytes } from '../../core/message-memory.js';
import { complete } from '../../core/processor.js';
import { StreamBody } from '../../core/stream-body.js';
import { detachedCopy } from '../../support/copies.js';
import { weightOf } from '../../support/waiting/weight.js';

const LARGEST_READ = 1024 * 1024;
/** As Base64, as JSON, in a batch, and in the store's client. */
const COPIES_TO_STORE = 12;

/**
 * A copy to keep after its exchange has ended. Its body is read into memory, since thousands of
 * waiting messages must not keep a file open each. With `mayStream`, a large one stays on disk
 * until the copy's completions run; without, it is about to be stored.
 */
export function heldCopy(exchange: Exchange, mayStream: boolean): Exchange {
  const { body } = exchange;
  const size = mayStream ? 0 : body instanceof StreamBody ? body.size : weightOf(body);
  if (size > LARGEST_READ) claimBytes(exchange, size, COPIES_TO_STORE);
  if (body instanceof StreamBody && (!mayStream || body.size <= LARGEST_READ)) {
    const bytes = body.bytes();
    const copy = detachedCopy(exchange);
    void complete(copy);
    copy.body = bytes;
    if (body.charset !== undefined && !copy.properties.has('CamelCharsetName'))
      copy.properties.set('CamelCharsetName', body.charset);
    return copy;
  }
  const copy = detachedCopy(exchange);
  if (isLazySequence(body)) copy.body = [...body];
  return copy;
}
