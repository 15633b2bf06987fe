import * as z from 'zod';
import { defineComponent } from '../core/definitions.js';
import { illegalState, sagasOf } from '../support/errors/sagas.js';

export const saga = defineComponent({
  name: 'saga',
  summary: 'Ends the saga that the message is in, or that its Long-Running-Action header names.',
  example: `- saga: {completionMode: MANUAL, timeout: 2h}
- to: saga:complete`,
  path: 'action',
  options: z
    .object({ action: z.enum(['COMPLETE', 'COMPENSATE']).describe('How the saga ends.') })
    .meta({ tuning: ['lazyStartProducer'] }),
  producer({ action }, endpoint) {
    const sagas = sagasOf(endpoint);
    return (exchange) => {
      const current = sagas.of(exchange);
      if (!current) throw illegalState('The message is not part of a saga that is under way.');
      return current.end(action === 'COMPLETE' ? 'complete' : 'compensate');
    };
  },
});
