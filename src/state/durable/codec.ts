import { Exchange, type ExchangePattern } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { classNameOf } from '../../core/java/types.js';
import type { Log } from '../../core/log.js';
import type { NamedValues } from '../../core/named-values.js';
import type { MaskRules, ParameterLog } from '../../core/transaction.js';
import { largestValue } from '../settings.js';
import { FORMAT_VERSION } from './backend.js';
import { KINDS, pairs } from './value-kinds.js';

const DEEPEST = 1000;

class Unstorable extends JavaException {
  constructor(message: string) {
    super('java.io.NotSerializableException', message);
  }
}

type ExchangeFields = [
  body: unknown,
  pattern: ExchangePattern,
  masks: MaskRules[] | null,
  secrets: Set<string> | null,
  parameterLogs: Map<string, ParameterLog> | null,
  ...named: unknown[][],
];

/** Values as JSON text that keeps their types. */
export class Codec {
  private readonly warned = new Set<string>();

  constructor(
    private readonly largest: number,
    private readonly log: Log,
  ) {}

  encode(value: unknown): string {
    const text = JSON.stringify([FORMAT_VERSION, this.pack(value, 0)]);
    if (text.length <= this.largest) return text;
    throw new JavaException(
      'java.lang.IllegalArgumentException',
      `It takes ${text.length} bytes to store this, and the limit is ${this.largest} (${largestValue.key}).`,
    );
  }

  decode(text: string): unknown {
    const [version, packed] = JSON.parse(text) as [unknown, unknown];
    if (version === FORMAT_VERSION) return unpack(packed);
    throw new Error(
      `A stored value has format ${String(version)}, which this camelts cannot read.`,
    );
  }

  private pack(value: unknown, depth: number): unknown {
    if (value === null || value === undefined) return null;
    if (typeof value === 'string' || typeof value === 'boolean') return value;
    if (Number.isFinite(value) && !Object.is(value, -0)) return value;
    if (depth > DEEPEST)
      throw new Unstorable(
        'A value that contains itself, or is nested this deep, cannot be stored.',
      );
    if (value instanceof Exchange) return this.packExchange(value, depth + 1);
    for (const [tag, kind] of KINDS) {
      const fields = kind.split(value);
      if (!fields) continue;
      const packed: unknown[] = [tag];
      for (const field of fields) packed.push(this.pack(field, depth + 1));
      return packed;
    }
    throw new Unstorable(
      `A value of type ${classNameOf(value)} cannot be stored. Convert it to text, bytes, a list or a map first.`,
    );
  }

  /** The masking rules go with it, so that what was secret before a restart stays so. */
  private packExchange(exchange: Exchange, depth: number): unknown[] {
    const { body, pattern, headers, properties, variables, transaction } = exchange;
    const { masks, secrets, parameterLogs } = transaction;
    return [
      'exchange',
      ...[body, pattern, masks, secrets, parameterLogs].map((field) => this.pack(field, depth)),
      ...[headers, properties, variables].map((named) => this.packNamed(named, depth)),
    ];
  }

  /** As in Camel, a header or property that cannot be stored is left out. */
  private packNamed(named: NamedValues, depth: number): unknown[] {
    const packed: unknown[] = ['list'];
    named.forEach((value, name) => {
      try {
        packed.push(name, this.pack(value, depth));
      } catch (error) {
        // This one holds the group's messages.
        if (!(error instanceof Unstorable) || name === 'CamelGroupedExchange') throw error;
        if (name.startsWith('Camel') || this.warned.has(name)) return;
        this.warned.add(name);
        this.log.write('warn', `"${name}" is left out of stored messages. ${error.message}`);
      }
    });
    return packed;
  }
}

function unpack(packed: unknown): unknown {
  if (!Array.isArray(packed)) return packed;
  const tag = packed[0] as string;
  const fields = packed.slice(1).map(unpack);
  if (tag === 'exchange') return exchangeOf(fields as ExchangeFields);
  const kind = KINDS.get(tag);
  if (!kind) throw new Error(`A stored value has the unknown type "${tag}".`);
  return kind.join(fields as never);
}

function exchangeOf([body, pattern, masks, secrets, logs, ...named]: ExchangeFields): Exchange {
  const exchange = new Exchange();
  const [headers = [], properties = [], variables = []] = named;
  exchange.body = body;
  exchange.pattern = pattern;
  exchange.headers.setAll(pairs<string>(headers));
  exchange.properties.setAll(pairs<string>(properties));
  if (variables.length > 0) exchange.variables.setAll(pairs<string>(variables));
  exchange.transaction.masks = masks ?? undefined;
  exchange.transaction.secrets = secrets ?? undefined;
  exchange.transaction.parameterLogs = logs ?? undefined;
  return exchange;
}
