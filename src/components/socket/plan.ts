import type { ConnectionOptions, TlsOptions } from 'node:tls';
import type { Exchange } from '../../core/exchange.js';
import type { Log } from '../../core/log.js';
import type { CamelLevel } from '../../support/logging/levels.js';
import type { ConsumerOptions } from '../../support/polling/options.js';
import type { Destination } from './channel.js';
import type { Codec } from './codecs.js';
import type { PoolSize } from './pool.js';

/** What netty and mina have in common, once each has read its options. */
export interface SocketPlan extends Destination {
  readonly options: ConsumerOptions & {
    readonly protocol: 'tcp' | 'udp';
    readonly sync: boolean;
    readonly disconnect: boolean;
    readonly clientMode: boolean;
    readonly disconnectOnNoReply: boolean;
    readonly noReplyLogLevel: CamelLevel;
  };
  readonly log: Log;
  readonly codec: Codec;
  readonly tls: ConnectionOptions | undefined;
  readonly serverTls: () => TlsOptions | undefined;
  /** `CamelNetty` or `CamelMina`. */
  readonly headerPrefix: string;
  /** The header that closes the connection after this message. */
  readonly closeHeader: string;
  /** Adds the client's certificate as headers. */
  readonly showsCertificate: boolean;
  readonly faultLevel: CamelLevel;
  readonly reconnectInterval: number | undefined;
  readonly writeTimeout: number;
  readonly broadcast: boolean;
  readonly pool: PoolSize;
  /** The wait for a reply; 0 has no limit. */
  replyTimeout(exchange: Exchange): number;
  timedOut(milliseconds: number): Error;
  /** What the sender is told when the route fails. */
  failureReply(error: Error): string;
}
