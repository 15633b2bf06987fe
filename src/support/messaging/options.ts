import type { Exchange } from '../../core/exchange.js';
import { wasWritten } from '../../core/source.js';
import type { ConsumerOptions } from '../polling/options.js';

/** Whether a send is a request. An `exchangePattern` on the endpoint beats that of the exchange. */
export function wantsReply(options: ConsumerOptions): (exchange: Exchange) => boolean {
  if (!wasWritten(options, 'exchangePattern')) return ({ pattern }) => pattern === 'InOut';
  return () => options.exchangePattern === 'InOut';
}
