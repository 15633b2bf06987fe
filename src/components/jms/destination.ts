import { LoadError } from '../../core/problems.js';
import type { JmsOptions } from './options.js';

/** In the order of their codes in the JMS mapping of AMQP. */
export const KINDS = ['queue', 'topic', 'temporary-queue', 'temporary-topic'] as const;

export type Kind = (typeof KINDS)[number];

/** The value of JMSDestination and JMSReplyTo. */
export class Destination {
  constructor(
    readonly kind: Kind,
    readonly name: string,
  ) {}

  /** Reads `name`, `queue:name` or `topic://name`. */
  static of(text: string, byDefault: Kind = 'queue'): Destination {
    const [, kind = byDefault, name = ''] = /^(?:(queue|topic):(?:\/\/)?)?(.*)$/s.exec(text) ?? [];
    return new Destination(kind as Kind, name);
  }

  getQueueName(): string {
    return this.name;
  }

  getTopicName(): string {
    return this.name;
  }

  toString(): string {
    return this.name;
  }
}

/** The URI's path is `name` or `type:name`, and a name may hold colons of its own. */
export function destinationOf({ destinationType, destinationName }: JmsOptions): Destination {
  const path = [destinationType, destinationName].filter((part) => part !== undefined).join(':');
  if (/^temp[-:](queue|topic):/.test(path))
    throw new LoadError('unsupported', 'Temporary destinations serve only for replies.');
  const destination = Destination.of(path);
  if (destination.name === '')
    throw new LoadError('missing-option', 'This needs the name of a queue or topic.');
  return destination;
}
