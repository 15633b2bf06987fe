import type { Exchange } from '../../core/exchange.js';
import { isMap, mapEntries, mapOf } from '../../core/java/maps.js';
import { toDouble } from '../../core/java/numbers.js';
import { isBinary, toBytes, toText } from '../../core/java/text.js';

type Argument = string | Buffer;

const KEEP_BODY = Symbol('keep the body');
const list = (reply: unknown): unknown[] => reply as unknown[];

function pairs(reply: unknown): [string, unknown][] {
  const items = list(reply);
  return items.flatMap((item, index) => (index % 2 ? [] : [[String(item), items[index + 1]]]));
}

/** How a reply becomes the body, in the types that Spring's RedisTemplate gives. */
const RESULTS = {
  nothing: () => KEEP_BODY,
  same: (reply: unknown) => reply,
  boolean: (reply: unknown) => reply === 1,
  double: (reply: unknown) => (reply === null ? null : toDouble(Number(reply))),
  set: (reply: unknown) => new Set(list(reply)),
  map: (reply: unknown) => mapOf(pairs(reply)),
  popped: (reply: unknown) => (reply === null ? null : list(reply)[1]),
};

/** Each command with its arguments: `Key` is the header CamelRedis.Key. */
const COMMANDS: Record<keyof typeof RESULTS, string> = {
  nothing: `SET Key Value, SETEX Key Timeout Value, SETRANGE Key Offset Value, MSET Values,
    MSETNX Values, SETBIT Key Offset Bit, DEL Keys, RENAME Key Value, HSET Key Field Value,
    HMSET Key Values, HDEL Key Field, LSET Key Index Value, LTRIM Key Start End,
    PUBLISH Channel Message, SINTERSTORE Destination Key Keys, SUNIONSTORE Destination Key Keys,
    SDIFFSTORE Destination Key Keys, ZUNIONSTORE Destination Size Key Keys,
    ZINTERSTORE Destination Size Key Keys, ZREMRANGEBYRANK Key Start End,
    ZREMRANGEBYSCORE Key Start End`,
  same: `PING, ECHO Value, GET Key, GETSET Key Value, GETRANGE Key Start End, APPEND Key Value,
    STRLEN Key, MGET Fields, INCR Key, DECR Key, INCRBY Key Value, DECRBY Key Value, TTL Key,
    TYPE Key, RANDOMKEY, SORT Key, HGET Key Field, HMGET Key Fields, HVALS Key, HLEN Key,
    HINCRBY Key Field Value, RPUSH Key Value, LPUSH Key Value, RPUSHX Key Value, LPUSHX Key Value,
    LLEN Key, LRANGE Key Start End, LINDEX Key Index, LREM Key Count Value, LPOP Key, RPOP Key,
    LINSERT Key Position Pivot Value, RPOPLPUSH Key Destination, BRPOPLPUSH Key Destination Timeout,
    SADD Key Value, SREM Key Value, SPOP Key, SCARD Key, SRANDMEMBER Key, ZREM Key Value, ZCARD Key,
    ZCOUNT Key Min Max, ZRANK Key Value, ZREVRANK Key Value, GEOHASH Key Value, GEOPOS Key Value,
    GEOADD Key Longitude Latitude Value`,
  boolean: `SETNX Key Value, GETBIT Key Offset, EXISTS Key, EXPIRE Key Timeout, PEXPIRE Key Timeout,
    EXPIREAT Key Timestamp, PEXPIREAT Key Timestamp, PERSIST Key, MOVE Key Db, RENAMENX Key Value,
    HSETNX Key Field Value, HEXISTS Key Field, SISMEMBER Key Value, SMOVE Key Destination Value,
    ZADD Key Score Value`,
  double: 'ZINCRBY Key Increment Value, ZSCORE Key Value, GEODIST Key Values',
  set: `KEYS Pattern, HKEYS Key, SMEMBERS Key, SINTER Key Keys, SUNION Key Keys, SDIFF Key Keys,
    ZRANGE Key Start End, ZREVRANGE Key Start End, ZRANGEBYSCORE Key Min Max,
    ZREVRANGEBYSCORE Key Max Min`,
  map: 'HGETALL Key',
  popped: 'BLPOP Key Timeout, BRPOP Key Timeout',
};

class Command {
  constructor(
    readonly name: string,
    private readonly headers: readonly string[],
    private readonly result: (reply: unknown) => unknown,
  ) {}

  /** It holds up its connection until there is something to take. */
  get blocks(): boolean {
    return this.headers.includes('Timeout') && this.name.includes('POP');
  }

  argumentsFrom(exchange: Exchange): Argument[] {
    const values = this.headers.flatMap((header) => this.valuesOf(header, exchange));
    if (this.wantsScores(exchange)) values.push('WITHSCORES');
    return values.map(
      (value) => (isBinary(value) ? toBytes(value) : toText(value, exchange)) ?? '',
    );
  }

  setResult(exchange: Exchange, reply: unknown): void {
    const result = this.wantsScores(exchange)
      ? pairs(reply).map(([value, score]) => ({ value, score: RESULTS.double(score) }))
      : this.result(reply);
    if (result !== KEEP_BODY) exchange.body = result;
  }

  private wantsScores({ headers }: Exchange): boolean {
    return (
      /^Z(REV)?RANGE$/.test(this.name) && toText(headers.get('CamelRedis.WithScore')) === 'true'
    );
  }

  private valuesOf(header: string, exchange: Exchange): unknown[] {
    if (header === 'Size') return [1 + this.valuesOf('Keys', exchange).length];
    if (header === 'Bit')
      return [Number(/^(true|1)$/.test(this.valuesOf('Value', exchange).join()))];
    const value = exchange.headers.get(`CamelRedis.${header}`) ?? null;
    if (value === null)
      throw new Error(`The Redis command ${this.name} needs the header CamelRedis.${header}.`);
    if (!header.endsWith('s')) return [value];
    if (isMap(value)) return mapEntries(value).flat();
    return Array.isArray(value) || value instanceof Set ? [...(value as unknown[])] : [value];
  }
}

export const commands: ReadonlyMap<string, Command> = new Map(
  Object.entries(COMMANDS).flatMap(([result, lines]) =>
    lines.split(',').map((line) => {
      const [name = '', ...headers] = line.trim().split(' ');
      return [name, new Command(name, headers, RESULTS[result as keyof typeof RESULTS])];
    }),
  ),
);
