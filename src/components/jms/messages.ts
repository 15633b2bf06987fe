import { randomUUID } from 'node:crypto';
import type { Container, Message } from 'rhea';
import { converterTo } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { addExternalHeader } from '../../core/headers.js';
import { JavaException } from '../../core/java/exceptions.js';
import { isMap, type JavaMap, mapEntries } from '../../core/java/maps.js';
import { Decimal, isDouble, isNumber } from '../../core/java/numbers.js';
import { isBinary, toBytes, toText } from '../../core/java/text.js';
import { forEachOutgoing, textHeader } from '../../support/messaging/headers.js';
import { Destination, KINDS } from './destination.js';
import type { JmsOptions } from './options.js';

const MESSAGE_TYPES = ['Message', 'Object', 'Map', 'Bytes', 'Stream', 'Text'];
const DATA_SECTION = 0x75;
/** Headers that describe a message's own delivery, and are not its properties. */
const STANDARD =
  /^jms(x(?!groupseq)|_amqp_|(messageid|correlationid(asbytes)?|deliverymode|destination|expiration|priority|redelivered|timestamp|replyto|type)$)/;

interface Section {
  typecode: number;
  content: unknown;
  multiple?: boolean;
}

/** Between exchanges and AMQP messages, as the JMS mapping of AMQP 1.0 and Camel's JMS binding have it. */
export class Messages {
  constructor(
    private readonly rhea: Container,
    private readonly options: JmsOptions,
  ) {}

  read(message: Message, exchange: Exchange, destination?: Destination): void {
    const { headers } = exchange;
    const annotations = (message.message_annotations ?? {}) as Record<string, unknown>;
    for (const [name, value] of Object.entries(message.application_properties ?? {}))
      addExternalHeader(headers, this.decodeName(name), value);
    if (this.options.includeAmqpAnnotations)
      for (const [name, value] of Object.entries(annotations))
        headers.set(`JMS_AMQP_MA_${name}`, value);
    const replyKind = KINDS[Number(annotations['x-opt-jms-reply-to'] ?? 0)] ?? 'queue';
    const deliveries = (message.delivery_count ?? 0) + 1;
    const standard = {
      JMSMessageID: idText(message.message_id),
      JMSCorrelationID: idText(message.correlation_id),
      JMSDeliveryMode: message.durable ? 2 : 1,
      JMSDestination: destination,
      JMSExpiration: Number(message.absolute_expiry_time ?? 0),
      JMSPriority: message.priority ?? 4,
      JMSRedelivered: deliveries > 1,
      JMSTimestamp: Number(message.creation_time ?? 0),
      JMSReplyTo: message.reply_to && Destination.of(message.reply_to, replyKind),
      JMSType: message.subject,
      JMSXGroupID: message.group_id,
      JMSXUserID: message.user_id?.toString(),
      JMSXDeliveryCount: deliveries,
      CamelMessageTimestamp: Number(message.creation_time ?? 0),
    };
    for (const [name, value] of Object.entries(standard))
      if (value === undefined) headers.delete(name);
      else headers.set(name, value);
    exchange.body = bodyOf(message);
  }

  /** The body and properties. The caller adds what concerns the delivery. */
  write(exchange: Exchange): Message {
    const properties = Object.create(null) as Record<string, unknown>;
    forEachOutgoing(exchange, (name, value, key) => {
      const property = STANDARD.test(key) ? undefined : this.property(value);
      if (property !== undefined) properties[this.encodeName(name)] = property;
    });
    const type = this.typeOf(exchange);
    const message = {
      message_id: `ID:${randomUUID()}`,
      creation_time: new Date(),
      correlation_id: textHeader(exchange, 'JMSCorrelationID'),
      subject: textHeader(exchange, 'JMSType'),
      group_id: textHeader(exchange, 'JMSXGroupID'),
      application_properties: properties,
      message_annotations: { 'x-opt-jms-msg-type': this.byte(MESSAGE_TYPES.indexOf(type)) },
      content_type: type === 'Bytes' ? 'application/octet-stream' : undefined,
      body: this.body(type, exchange),
    };
    return message;
  }

  annotate(message: Message, name: string, value: unknown): void {
    (message.message_annotations as Record<string, unknown>)[name] = value;
  }

  markKind(message: Message, name: 'dest' | 'reply-to', { kind }: Destination): void {
    this.annotate(message, `x-opt-jms-${name}`, this.byte(KINDS.indexOf(kind)));
  }

  private byte(value: number): unknown {
    return this.rhea.types.wrap_byte(value);
  }

  private typeOf(exchange: Exchange): string {
    const { body } = exchange;
    if (body === null || body === undefined) {
      if (this.options.allowNullBody) return 'Message';
      const problem = 'Cannot send message as message body is null, and allowNullBody is false.';
      throw new JavaException('jakarta.jms.JMSException', problem);
    }
    const chosen = textHeader(exchange, 'CamelJmsMessageType') ?? this.options.jmsMessageType;
    if (chosen !== undefined) return chosen;
    if (isBinary(body)) return 'Bytes';
    return isMap(body) ? 'Map' : Array.isArray(body) ? 'Stream' : 'Text';
  }

  private body(type: string, exchange: Exchange): unknown {
    const { message } = this.rhea;
    const { body } = exchange;
    if (type === 'Message') return null;
    if (type === 'Text') return toText(body, exchange);
    if (type === 'Map') return this.typed(converterTo('Map')?.(body, exchange));
    if (type === 'Bytes') return message.data_section(toBytes(body, exchange));
    if (type !== 'Stream') throw new Error(`A JMS message of the type ${type} cannot be sent.`);
    const items = Array.isArray(body) ? body : [body];
    return message.sequence_section(items.map((item) => this.typed(item)));
  }

  /** Undefined for what JMS does not allow in a property. */
  private property(value: unknown): unknown {
    if (value instanceof Date)
      return this.options.formatDateHeadersToIso8601 ? value.toISOString() : toText(value);
    const isSimple = typeof value === 'string' || typeof value === 'boolean' || isNumber(value);
    return isSimple ? this.typed(value) : undefined;
  }

  // The client would send unsigned numbers, which Java does not have.
  private typed(value: unknown): unknown {
    const { types } = this.rhea;
    if (value === null || value === undefined || typeof value === 'boolean') return value;
    if (isBinary(value)) return toBytes(value);
    if (Array.isArray(value)) return value.map((item) => this.typed(item));
    if (isMap(value)) return this.typedMap(value);
    if (!isNumber(value) || value instanceof Decimal) return toText(value);
    if (isDouble(value)) return types.wrap_double(Number(value));
    if (value === (Number(value) | 0)) return types.wrap_int(value);
    const bytes = Buffer.alloc(8);
    bytes.writeBigInt64BE(BigInt(value as number | bigint));
    return types.wrap_long(bytes);
  }

  private typedMap(map: JavaMap): unknown {
    return new Map(mapEntries(map).map(([key, value]) => [toText(key), this.typed(value)]));
  }

  private encodeName(name: string): string {
    if (this.options.jmsKeyFormatStrategy === 'passthrough') return name;
    return name.replaceAll('.', '_DOT_').replaceAll('-', '_HYPHEN_');
  }

  private decodeName(name: string): string {
    if (this.options.jmsKeyFormatStrategy === 'passthrough') return name;
    return name.replaceAll('_DOT_', '.').replaceAll('_HYPHEN_', '-');
  }
}

export function idText(id: Message['message_id']): string | undefined {
  return Buffer.isBuffer(id)
    ? `ID:AMQP_BINARY:${id.toString('hex').toUpperCase()}`
    : id?.toString();
}

function bodyOf(message: Message): unknown {
  const body: unknown = message.body ?? null;
  const isSection = typeof body === 'object' && body !== null && 'collect_sections' in body;
  if (!isSection) return body;
  const { typecode, content, multiple } = body as unknown as Section;
  if (typecode !== DATA_SECTION) return multiple ? (content as unknown[]).flat() : content;
  const bytes = multiple ? Buffer.concat(content as Buffer[]) : (content as Buffer);
  return message.content_type?.startsWith('text/') ? bytes.toString() : bytes;
}
