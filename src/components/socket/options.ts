import type { ConnectionOptions } from 'node:tls';
import * as z from 'zod';
import { flag } from '../../core/options.js';
import { camelLevel } from '../../support/logging/levels.js';
import { consumerOptions } from '../../support/polling/options.js';
import { TLS_CHOICE } from '../../support/tls/choice.js';
import { charsetOption } from './codecs.js';

/** The options that netty and mina share. */
export const socketOptions = {
  protocol: z.enum(['tcp', 'udp']).describe('The transport.'),
  host: z.string().describe('The address to listen on or connect to: host or host:port.'),
  port: z.int().optional().describe('The port.'),
  sync: flag(true, 'Each message gets a reply; if false, messages go one way.'),
  disconnect: flag(false, 'Closes the connection after each message.'),
  clientMode: flag(false, 'A consumer connects to the sender, instead of listening.'),
  disconnectOnNoReply: flag(true, 'Closes the connection if the route leaves no body to send.'),
  noReplyLogLevel: camelLevel().default('WARN').describe('The level at which that is logged.'),
  textline: flag(false, 'Each line of text is a message.'),
  decoderMaxLineLength: z.int().min(1).default(1024).describe('The longest line, in bytes.'),
  encoding: charsetOption.describe('The character set of text; by default UTF-8.'),
  allowDefaultCodec: flag(true, 'If false and no codec is named, bodies are plain bytes.'),
  ...consumerOptions,
  ...TLS_CHOICE,
};

export const hostnameVerification = (byDefault: boolean): z.ZodDefault<z.ZodBoolean> =>
  flag(
    byDefault,
    "Checks that the server's certificate names its host. Its chain is always checked.",
  );

export function clientTls(tls: ConnectionOptions, checksName: boolean): ConnectionOptions {
  return checksName ? tls : { ...tls, checkServerIdentity: () => undefined };
}
