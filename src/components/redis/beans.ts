import * as z from 'zod';
import type { Context } from '../../core/context.js';
import { type BeanTypeDefinition, defineBeanType } from '../../core/definitions.js';
import { flag, secret, text } from '../../core/options.js';
import { words } from '../../core/words.js';
import { autowired, BrokerBean, settingsOf } from '../../support/messaging/beans.js';

const FACTORY = 'org.springframework.data.redis.connection.RedisConnectionFactory';
const TEMPLATE = 'org.springframework.data.redis.core.RedisTemplate';
const SERIALIZER = 'org.springframework.data.redis.serializer.RedisSerializer';

const factoryOptions = z
  .object({
    hostName: text("The server's host."),
    port: z.int().optional().describe("The server's port."),
    username: text('The user.'),
    password: secret().optional().describe("That user's password."),
    database: z.int().min(0).optional().describe('The number of the database.'),
    useSsl: flag(false, 'Uses TLS.'),
  })
  .meta({ tuning: words('usePool timeout shareNativeConnection') });

export type Factory = Partial<z.output<typeof factoryOptions>>;

export const connectionFactory = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'The address of a Redis server, and an account there.',
    implements: [FACTORY],
    constructorOptions: ['hostName', 'port'],
    options: factoryOptions,
    create: (options) => new BrokerBean(FACTORY, options),
  });

export const template = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Stands for its Redis connection factory.',
    implements: [TEMPLATE],
    constructorOptions: ['connectionFactory'],
    options: z.object({
      connectionFactory: z.string().describe('The factory to use.'),
      ...Object.fromEntries(
        words('default key value hashKey hashValue').map((part) => [
          `${part}Serializer`,
          text('A StringRedisSerializer.'),
        ]),
      ),
    }),
    async create({ connectionFactory: factory, ...serializers }, context) {
      for (const [option, reference] of Object.entries<string | undefined>(serializers))
        await checkSerializer(context, reference, option);
      const settings = await settingsOf(context, factory, FACTORY, 'connectionFactory');
      return new BrokerBean(TEMPLATE, settings);
    },
  });

export const stringSerializer = (name: string): BeanTypeDefinition =>
  defineBeanType({
    name,
    summary: 'Stores Redis keys and values as text, which camelts always does.',
    implements: [SERIALIZER],
    options: z.object({}),
    create: () => new BrokerBean(SERIALIZER, {}),
  });

async function checkSerializer(
  context: Context,
  reference: string | undefined,
  option: string,
): Promise<void> {
  if (reference !== undefined) await settingsOf(context, reference, SERIALIZER, option);
}

export async function factoryOf(
  options: Partial<
    Record<'connectionFactory' | 'redisTemplate' | 'serializer', string | undefined>
  >,
  context: Context,
): Promise<Factory> {
  await checkSerializer(context, options.serializer, 'serializer');
  if (options.redisTemplate !== undefined)
    return settingsOf(context, options.redisTemplate, TEMPLATE, 'redisTemplate');
  if (options.connectionFactory !== undefined)
    return settingsOf(context, options.connectionFactory, FACTORY, 'connectionFactory');
  return (await autowired<Factory>(context, TEMPLATE, 'redisTemplate')) ?? {};
}
