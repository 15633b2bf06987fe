import type { ConfirmChannel, Message, Options } from 'amqplib';
import type { Exchange } from '../../core/exchange.js';
import { addExternalHeader } from '../../core/headers.js';
import { Decimal, isDouble, isNumber } from '../../core/java/numbers.js';
import { isBinary, toBytes, toText } from '../../core/java/text.js';
import { capitalized } from '../../core/words.js';
import { forEachOutgoing, numberHeader, textHeader } from '../../support/messaging/headers.js';

const TEXT_PROPERTIES = [
  ...['type', 'contentType', 'contentEncoding', 'messageId', 'correlationId'],
  ...['replyTo', 'expiration', 'userId', 'appId'],
] as const;

/** `prefix` starts the names of the component's headers. */
export function readMessage(message: Message, exchange: Exchange, prefix: string): void {
  const { fields, content } = message;
  const properties = message.properties as unknown as Record<string, unknown>;
  const { headers } = exchange;
  for (const [name, value] of Object.entries(message.properties.headers ?? {}))
    addExternalHeader(headers, name, value);
  for (const name of [...TEXT_PROPERTIES, 'priority', 'clusterId'])
    if (properties[name] !== undefined) headers.set(prefix + capitalized(name), properties[name]);
  if (typeof properties.timestamp === 'number')
    headers.set(`${prefix}Timestamp`, new Date(properties.timestamp * 1000));
  if (properties.contentType !== undefined) headers.set('Content-Type', properties.contentType);
  headers.set(
    `${prefix}DeliveryMode`,
    properties.deliveryMode === 2 ? 'PERSISTENT' : 'NON_PERSISTENT',
  );
  headers.set(`${prefix}Redelivered`, fields.redelivered);
  headers.set(`${prefix}DeliveryTag`, fields.deliveryTag);
  headers.set(`${prefix}ExchangeName`, fields.exchange);
  headers.set(`${prefix}RoutingKey`, fields.routingKey);
  headers.set(`${prefix}ContentLength`, content.length);
  const isText = /^text\/|json|xml/.test(String(properties.contentType));
  const isUtf8 = /^(utf-?8|undefined)$/i.test(String(properties.contentEncoding));
  exchange.body = isText && isUtf8 ? content.toString() : content;
}

export interface Outgoing {
  readonly content: Buffer;
  readonly properties: Options.Publish;
}

export function writeMessage(exchange: Exchange, prefix: string): Outgoing {
  const headers = Object.create(null) as Record<string, unknown>;
  forEachOutgoing(exchange, (name, value, key) => {
    if (key !== 'content-type') headers[name] = headerValue(value);
  });
  const texts = TEXT_PROPERTIES.flatMap((name) => {
    const value = textHeader(exchange, prefix + capitalized(name));
    // The broker refuses the user of a received message, unless this connection has the same one.
    const isForwarded = name === 'userId' && exchange.headers.has(`${prefix}DeliveryTag`);
    return value === undefined || isForwarded ? [] : [[name, value] as const];
  });
  const priority = numberHeader(exchange, `${prefix}Priority`);
  const time = numberHeader(exchange, `${prefix}Timestamp`);
  const contentType = textHeader(exchange, 'Content-Type');
  return {
    content: toBytes(exchange.body, exchange) ?? Buffer.alloc(0),
    properties: {
      contentType: isBinary(exchange.body) ? 'application/octet-stream' : 'text/plain',
      ...Object.fromEntries(texts),
      ...(contentType !== undefined && { contentType }),
      ...(priority !== undefined && { priority }),
      ...(time !== undefined && { timestamp: Math.floor(time / 1000) }),
      persistent: !/^(1|NON_PERSISTENT)$/.test(textHeader(exchange, `${prefix}DeliveryMode`) ?? ''),
      headers,
    },
  };
}

function headerValue(value: unknown): unknown {
  if (typeof value === 'boolean' || value === null) return value;
  if (isBinary(value)) return toBytes(value);
  if (Array.isArray(value)) return value.map(headerValue);
  if (!isNumber(value) || value instanceof Decimal) return toText(value);
  if (isDouble(value)) return { '!': 'double', value: Number(value) };
  return { '!': value === (Number(value) | 0) ? 'int' : 'long', value };
}

/** Ends when the broker has confirmed the message. */
export function publish(
  channel: ConfirmChannel,
  exchange: string,
  routingKey: string,
  { content, properties }: Outgoing,
): Promise<void> {
  return new Promise((resolve, reject) => {
    channel.publish(exchange, routingKey, content, properties, (error: Error | null) =>
      error ? reject(error) : resolve(),
    );
  });
}
