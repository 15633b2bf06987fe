import * as z from 'zod';
import { commaList, duration } from '../../core/options.js';
import { ADDRESS_PARTS } from '../../support/http/listen-address.js';
import { TLS_CHOICE } from '../../support/tls/choice.js';

export const OPTIONS = z
  .object({
    address: z
      .string()
      .optional()
      .describe("host:port/path; or /path, on the application's own server."),
    ...ADDRESS_PARTS,
    defaultHost: z.string().default('0.0.0.0').describe('The host of endpoints that name none.'),
    defaultPort: z.int().optional().describe('The port of endpoints that name none.'),
    allowedOriginPattern: z
      .string()
      .optional()
      .describe('A regular expression for the Origin of clients.'),
    fireWebSocketConnectionEvents: z
      .boolean()
      .default(false)
      .describe('Also routes an empty message when a peer comes, fails or leaves.'),
    consumeAsClient: z
      .boolean()
      .default(false)
      .describe('Connects to a server instead of being one.'),
    maxReconnectAttempts: z
      .int()
      .min(0)
      .default(0)
      .describe('How often to try again; 0 is without end.'),
    reconnectInitialDelay: duration()
      .default(0)
      .describe('The wait before the first of those tries.'),
    reconnectInterval: duration().default(1000).describe('The wait between them.'),
    sendToAll: z.boolean().default(false).describe('Sends to every peer of the path.'),
    clientSubProtocols: commaList().optional().describe('The subprotocols that a client offers.'),
    allowOriginHeader: z.boolean().default(true).describe('A client sends an Origin header.'),
    originHeaderUrl: z
      .string()
      .optional()
      .describe("That header; by default the server's own origin."),
    handshakeHeaders: z
      .record(z.string(), z.string())
      .optional()
      .meta({ aliases: ['handshake'] })
      .describe('Headers that a client sends: handshake.Authorization=...'),
    ...TLS_CHOICE,
  })
  .meta({ tuning: ['lazyStartProducer', 'bridgeErrorHandler'] });

export type Options = z.output<typeof OPTIONS>;
