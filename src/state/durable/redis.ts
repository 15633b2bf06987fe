import type { Redis } from 'ioredis';
import { type Backend, checkFormat, FORMAT_VERSION, type Operation } from './backend.js';
import { SCRIPT } from './redis-script.js';

const CONNECT_MS = 5000;
const ANSWER_MS = 15_000;

type Client = Redis & { runBatch(...values: string[]): Promise<unknown[]> };

export class RedisBackend implements Backend {
  private client: Client | undefined;

  constructor(
    private readonly RedisClient: typeof Redis,
    private readonly url: string,
    private readonly prefix: string,
  ) {}

  async open(): Promise<string[]> {
    const client = await this.connected();
    await client.setnx(`${this.prefix}format`, FORMAT_VERSION);
    checkFormat(await client.get(`${this.prefix}format`));
    // Some hosted servers do not tell.
    const info = await client.info().catch(() => '');
    const warnings: string[] = [];
    if (/^aof_enabled:0/m.test(info))
      warnings.push(
        'Redis runs without "appendonly yes", so a crash of the server loses the latest state.',
      );
    if (/^maxmemory:[1-9]/m.test(info) && !/^maxmemory_policy:noeviction/m.test(info))
      warnings.push(
        'Redis may evict state when it is full. Set its maxmemory-policy to noeviction.',
      );
    return warnings;
  }

  async run(owner: string, operations: readonly Operation[]): Promise<unknown[]> {
    const client = await this.connected();
    try {
      return await client.runBatch(this.prefix, owner, JSON.stringify(operations));
    } catch (error) {
      await this.close();
      throw error;
    }
  }

  close(): Promise<void> {
    if (this.client?.status !== 'end') this.client?.disconnect();
    this.client = undefined;
    return Promise.resolve();
  }

  private async connected(): Promise<Client> {
    if (this.client?.status === 'ready') return this.client;
    // The client must not reconnect by itself: it would send a batch again that may have run.
    const client = new this.RedisClient(this.url, {
      lazyConnect: true,
      retryStrategy: () => null,
      enableOfflineQueue: false,
      autoResendUnfulfilledCommands: false,
      connectTimeout: CONNECT_MS,
      commandTimeout: ANSWER_MS,
      scripts: { runBatch: { lua: SCRIPT, numberOfKeys: 0 } },
    }) as Client;
    this.client = client;
    // `connect` itself says no more than that the connection is closed.
    const errors: unknown[] = [];
    client.on('error', (error) => errors.push(error));
    await client.connect().catch((error: unknown) => errors.push(error));
    if (errors.length === 0) return client;
    await this.close();
    throw errors[0];
  }
}
