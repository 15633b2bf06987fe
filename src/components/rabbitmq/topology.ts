import type { Channel } from 'amqplib';
import type { RabbitOptions } from './options.js';

type Arguments = Record<string, string | number | boolean>;

export const exchangeOf = (name: string): string => (name === 'default' ? '' : name);

/** The `arg.` options with a prefix such as `queue`, typed as the broker expects them. */
export function argumentsOf({ args }: RabbitOptions, prefix: string): Arguments {
  const found: Arguments = {};
  for (const [key, text] of Object.entries(args)) {
    if (!key.startsWith(`${prefix}.`)) continue;
    const name = key.slice(prefix.length + 1);
    // A binding compares its values with headers, and a routing key is always text.
    const isText = prefix.endsWith('binding') || name.startsWith('x-dead-letter-');
    if (!isText && /^-?\d+$/.test(text)) found[name] = Number(text);
    else found[name] = !isText && /^(true|false)$/.test(text) ? text === 'true' : text;
  }
  return found;
}

export const hasDeadLetters = (options: RabbitOptions): boolean =>
  options.deadLetterExchange !== undefined || 'queue.x-dead-letter-exchange' in options.args;

function declaration({ durable, autoDelete, exclusive, ...rest }: Arguments): object {
  return {
    durable: durable !== false,
    autoDelete: autoDelete === true,
    exclusive: exclusive === true,
    arguments: rest,
  };
}

async function declareExchange(
  channel: Channel,
  name: string,
  type: string,
  settings: Arguments,
): Promise<void> {
  if (name !== '' && !name.startsWith('amq.'))
    await channel.assertExchange(name, type, declaration(settings));
}

async function declareDeadLetters(channel: Channel, options: RabbitOptions): Promise<Arguments> {
  const { deadLetterExchange, deadLetterQueue, deadLetterRoutingKey } = options;
  if (deadLetterExchange === undefined) return {};
  const exchange = exchangeOf(deadLetterExchange);
  const settings = (part: string): Arguments => argumentsOf(options, `dlq.${part}`);
  await declareExchange(channel, exchange, options.deadLetterExchangeType, settings('exchange'));
  if (deadLetterQueue !== undefined) {
    await channel.assertQueue(deadLetterQueue, declaration(settings('queue')));
    // With no key of their own, dead letters keep the one that they came with.
    const key = deadLetterRoutingKey ?? options.routingKey;
    if (exchange) await channel.bindQueue(deadLetterQueue, exchange, key, settings('binding'));
  }
  return {
    'x-dead-letter-exchange': exchange,
    ...(deadLetterRoutingKey && { 'x-dead-letter-routing-key': deadLetterRoutingKey }),
  };
}

/** Declares the exchange, and these queues with their bindings. */
export async function declare(
  channel: Channel,
  options: RabbitOptions,
  queues: readonly string[],
  queueDefaults: Arguments = {},
): Promise<void> {
  const exchange = exchangeOf(options.exchangeName);
  const deadLetters = await declareDeadLetters(channel, options);
  if (!options.skipDeclareExchange)
    await declareExchange(
      channel,
      exchange,
      options.exchangeType,
      argumentsOf(options, 'exchange'),
    );
  const settings = { ...queueDefaults, ...deadLetters, ...argumentsOf(options, 'queue') };
  for (const queue of queues) {
    if (!options.skipDeclareQueue) await channel.assertQueue(queue, declaration(settings));
    if (options.skipBindQueue || exchange === '') continue;
    for (const key of options.routingKey.split(','))
      await channel.bindQueue(queue, exchange, key.trim(), argumentsOf(options, 'binding'));
  }
}
