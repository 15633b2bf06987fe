import type { Exchange } from '../../core/exchange.js';
import { addExternalHeader } from '../../core/headers.js';
import { fromBigInt } from '../../core/java/numbers.js';
import { LoadError } from '../../core/problems.js';
import type { Membership } from './membership.js';
import type { KafkaOptions } from './options.js';
import type { KafkaRecord } from './partition.js';
import { serdeOf } from './serdes.js';

/** Whether one of Camel's own classes, named by an option, is the one that matches `wanted`. */
export function isCamelClass(
  options: KafkaOptions,
  option: 'headerDeserializer' | 'kafkaManualCommitFactory',
  wanted: RegExp,
): boolean {
  const reference = options[option];
  if (reference === undefined) return false;
  if (/^#class:org\.apache\.camel\.component\.kafka\.\w+\.(Default|ToString)/.test(reference))
    return wanted.test(reference);
  throw new LoadError('needs-java', `${reference} is not one of Camel's own classes.`, { option });
}

/** Gives an exchange the body and headers of a record. */
export function recordReader(
  options: KafkaOptions,
): (record: KafkaRecord, exchange: Exchange) => void {
  const keys = serdeOf(options, 'keyDeserializer');
  const values = serdeOf(options, 'valueDeserializer');
  const asText = isCamelClass(options, 'headerDeserializer', /ToString/);
  return (record, exchange) => {
    const { headers } = exchange;
    for (const [key, value] of record.headers) {
      const name = key?.toString() ?? '';
      if (name.startsWith('kafka.')) continue;
      // Of a repeated name the last one counts, as in Camel.
      headers.delete(name);
      addExternalHeader(headers, name, asText && value ? value.toString() : value);
    }
    headers.set('CamelKafkaPartition', record.from.index);
    headers.set('CamelKafkaTopic', record.from.topic);
    headers.set('CamelKafkaOffset', fromBigInt(record.offset));
    headers.set('CamelKafkaTimestamp', record.timestamp);
    headers.set('CamelMessageTimestamp', record.timestamp);
    if (record.key) headers.set('CamelKafkaKey', keys.read(record.key));
    exchange.body = record.value && values.read(record.value);
  };
}

/** The value of the header CamelKafkaManualCommit. */
export class ManualCommit {
  readonly #records: readonly KafkaRecord[];
  readonly #membership: Membership;
  #committing: Promise<void> | undefined;

  constructor(records: readonly KafkaRecord[], membership: Membership) {
    this.#records = records;
    this.#membership = membership;
  }

  commit(): Promise<void> {
    const held = this.#records.filter(({ from }) => !from.revoked);
    this.#committing = this.#membership.commit(
      new Map(held.map(({ from, offset }) => [from, offset + 1n])),
    );
    // A script need not wait for it: `ended` tells of a failure then.
    this.#committing.catch(() => undefined);
    return this.#committing;
  }

  ended(): Promise<void> | undefined {
    return this.#committing;
  }

  toString(): string {
    return 'KafkaManualCommit';
  }
}
