import * as z from 'zod';
import { commaList, duration, flag, text } from '../../core/options.js';
import { words } from '../../core/words.js';
import { consumerOptions } from '../../support/polling/options.js';
import { TLS_CHOICE } from '../../support/tls/choice.js';

export const natsOptions = z
  .object({
    topic: z.string().regex(/^\S+$/).describe('The subject. That of a consumer may hold * and >.'),
    servers: commaList()
      .default(['localhost:4222'])
      .describe(
        'Servers to try in turn, as host:port, user:password@host:port or token@host:port.',
      ),
    credentialsFilePath: text("A .creds file with the user's JWT and seed."),
    secure: flag(false, 'Insists on TLS.'),
    hostnameVerification: flag(true, "Checks the name in the server's certificate."),
    ...TLS_CHOICE,
    connectionTimeout: duration().default(2000).describe('How long to wait for a connection.'),
    pingInterval: duration().default(120_000).describe('The time between signs of life.'),
    maxPingsOut: z.int().min(1).default(2).describe('How many may go unanswered.'),
    ...consumerOptions,
    queueName: text('A group whose members share the messages.'),
    maxMessages: z.int().min(1).optional().describe('Takes no more messages after this many.'),
    replyToDisabled: flag(false, 'Sends no reply to a request.'),
    replySubject: text('Where the reply should go, for a message that waits for none.'),
    requestTimeout: duration().default(20_000).describe('How long to wait for a reply.'),
    jetstreamEnabled: flag(false, 'Uses a stream, which stores messages and redelivers them.'),
    jetstreamName: text('The stream. It is made, for this subject, if it does not exist.'),
    durableName: text("The name under which the server remembers the consumer's place."),
    ackPolicy: z
      .enum(['Explicit', 'All', 'None'])
      .default('Explicit')
      .describe('Which messages a new consumer must acknowledge.'),
    ackWait: duration()
      .min(1)
      .default(30_000)
      .describe('When those of a lost consumer come again.'),
    nackWait: duration().min(1).default(5000).describe('When a failed message comes again.'),
    maxDeliver: z.int().default(-1).describe('How often it comes at most.'),
    pullBatchSize: z.int().min(1).default(10).describe('How many messages to fetch at once.'),
    pullFetchTimeout: duration().default(1000).describe('How long a fetch waits.'),
  })
  .meta({
    tuning:
      words(`lazyStartProducer poolSize flushConnection flushTimeout reconnect verbose pedantic
      maxReconnectAttempts reconnectTimeWait noRandomizeServers requestCleanupInterval
      traceConnection jetstreamAsync pullSubscription`),
  });

export type NatsOptions = z.output<typeof natsOptions>;
