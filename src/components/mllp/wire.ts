import type { Context } from '../../core/context.js';
import { isTruthy } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException, toException } from '../../core/java/exceptions.js';
import { statedCharset } from '../../support/hl7/bodies.js';
import { Hl7Message } from '../../support/hl7/message.js';
import { type Address, addressOf } from '../socket/address.js';
import type { Channel } from '../socket/channel.js';
import { enclosed, type Framing } from '../socket/framing.js';
import { frameSize } from '../socket/limits.js';
import type { MllpOptions } from './options.js';

const START = Buffer.of(0x0b);
const END = Buffer.of(0x1c, 0x0d);

export const mllpFailure = (kind: string, message: string, cause?: Error): JavaException =>
  new JavaException(`org.apache.camel.component.mllp.Mllp${kind}Exception`, message, { cause });

export function mllpAddress({ hostname, port }: MllpOptions, defaultHost: string): Address {
  return addressOf(/^\d+$/.test(hostname) ? `${defaultHost}:${hostname}` : hostname, port);
}

export function mllpFraming(options: MllpOptions, context: Context): Framing {
  const limit =
    options.maxBufferSize === undefined
      ? { bytes: context.setting(frameSize), setBy: frameSize.key }
      : { bytes: options.maxBufferSize, setBy: 'maxBufferSize' };
  return enclosed(0x0b, options.requireEndOfData ? END : END.subarray(0, 1), limit);
}

export function framed(payload: Buffer): Buffer {
  if (!payload.includes(0x0b) && !payload.includes(0x1c))
    return Buffer.concat([START, payload, END]);
  throw mllpFailure('InvalidMessage', 'The message holds a byte that starts or ends a frame.');
}

export function charsetFor(options: MllpOptions, message: string | Buffer): string {
  return options.charsetName ?? statedCharset(message) ?? options.defaultCharset ?? 'ISO-8859-1';
}

/** The message, or why the text is none. */
export function parsed(text: string, isStrict: boolean): Hl7Message | string {
  try {
    const message = Hl7Message.parse(text);
    if (!isStrict) return message;
    if (text.includes('\v')) return 'A second frame starts within the message.';
    return /\r\n?$/.test(text) ? message : 'The last segment does not end with a carriage return.';
  } catch (error) {
    return toException(error).message;
  }
}

/** Closes or resets the connection if an exchange property asks for it, and tells whether it did. */
export function endsConnection(
  { properties }: Exchange,
  moment: 'BeforeSend' | 'AfterSend',
  channel: Channel,
): boolean {
  if (isTruthy(properties.get(`CamelMllpResetConnection${moment}`))) channel.reset();
  else if (isTruthy(properties.get(`CamelMllpCloseConnection${moment}`))) channel.close();
  else return false;
  return true;
}
