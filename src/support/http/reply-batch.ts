import type { ServerResponse } from 'node:http';
import { uptime } from '../../core/uptime.js';

const MOST_REPLIES = 64;
const LONGEST_WAIT_MS = 0.5;

let waiting: [ServerResponse, string | Buffer][] = [];
let since = 0;

function flush(): void {
  const batch = waiting;
  waiting = [];
  for (const [response, payload] of batch) response.end(payload);
}

/**
 * Ends a reply once the other requests that have arrived are routed too. Each write wakes the peer,
 * which costs more than a small route does; writes that follow each other share that cost.
 */
export function endSoon(response: ServerResponse, payload: string | Buffer): void {
  const now = uptime();
  if (waiting.push([response, payload]) === 1) {
    since = now;
    setImmediate(flush);
  } else if (waiting.length >= MOST_REPLIES || now - since > LONGEST_WAIT_MS) flush();
}
