import type { Log } from '../../core/log.js';
import { UserError } from '../../core/problems.js';
import {
  type Cache,
  type Groups,
  type Keys,
  LAPSE_MS,
  type Lease,
  type StateStore,
} from '../store.js';
import type { Backend } from './backend.js';
import { Codec } from './codec.js';
import { DurableGroups } from './groups.js';
import { DurableKeys } from './keys.js';
import { nameOf, spaceOf, storedKey } from './names.js';
import { causeOf, Session } from './session.js';

export interface DurableOptions {
  readonly description: string;
  readonly log: Log;
  /** In milliseconds; 0 is for ever. */
  readonly keyRetention: number;
  readonly largestValue: number;
}

/** The store contract on top of any database. */
export class DurableStore implements StateStore {
  readonly shared = true;
  readonly description: string;
  private readonly session: Session;
  private readonly codec: Codec;
  private readonly spaces = new Map<string, unknown>();

  constructor(
    private readonly backend: Backend,
    private readonly options: DurableOptions,
  ) {
    this.description = options.description;
    this.session = new Session(backend, options.description, options.log);
    this.codec = new Codec(options.largestValue, options.log);
  }

  get problem(): string | undefined {
    return this.session.problem;
  }

  async start(): Promise<void> {
    try {
      await this.session.start();
    } catch (error) {
      await this.backend.close();
      throw new UserError(`Cannot use the state store ${this.description}: ${causeOf(error)}.`);
    }
  }

  stop(): Promise<void> {
    return this.session.stop();
  }

  keys(name: string): Keys {
    const retention = Math.ceil(this.options.keyRetention) || undefined;
    return this.space('keys', name, (space) => new DurableKeys(this.session, space, retention));
  }

  groups(name: string): Groups {
    return this.space(
      'groups',
      name,
      (space) => new DurableGroups(this.session, space, this.codec),
    );
  }

  async stranded(names: ReadonlySet<string>): Promise<[string, number][]> {
    const known = new Set([...names].map((name) => spaceOf('groups', name)));
    return (await this.session.call('spaces', {}))
      .filter(([space]) => !known.has(space))
      .map(([space, messages]) => [nameOf(space), messages]);
  }

  cache(name: string): Cache {
    const { session, codec } = this;
    const space = spaceOf('cache', name);
    return {
      async get(key) {
        const [value] = await session.call('get', { space, key: storedKey(key) });
        return value === undefined ? undefined : codec.decode(value);
      },
      async set(key, value, timeToLive = Infinity) {
        const entry = { space, key: storedKey(key) };
        const ttl = timeToLive > 1e14 ? undefined : Math.ceil(timeToLive);
        if (timeToLive <= 0) await session.call('remove', entry);
        else await session.call('put', { ...entry, value: codec.encode(value), ttl });
      },
      async remove(key) {
        await session.call('remove', { space, key: storedKey(key) });
      },
    };
  }

  lease(name: string): Lease {
    const { session } = this;
    const entry = { space: 'leases', key: storedKey(name) };
    let wanted = false;
    const release = async (): Promise<void> => {
      if (!wanted) await session.call('release', entry);
    };
    return {
      async acquire() {
        wanted = true;
        const beat = session.call('beat', { lapse: LAPSE_MS });
        const [, [result]] = await Promise.all([beat, session.call('claim', entry)]);
        return result === 'claimed';
      },
      async release() {
        wanted = false;
        await release().catch(() => {
          session.later(release);
        });
      },
    };
  }

  private space<T>(kind: string, name: string, create: (space: string) => T): T {
    const space = spaceOf(kind, name);
    if (!this.spaces.has(space)) this.spaces.set(space, create(space));
    return this.spaces.get(space) as T;
  }
}
