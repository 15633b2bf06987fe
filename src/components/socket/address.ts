import { LoadError } from '../../core/problems.js';

export interface Address {
  readonly host: string;
  readonly port: number;
  /** `host:port`, for messages. */
  readonly text: string;
}

/** Reads `host`, `host:port` or `[::1]:port`. A `port` option beats the written one. */
export function addressOf(written: string, port: number | undefined, byDefault?: number): Address {
  const [, host, writtenPort] =
    /^\/*(\[[\da-f:.]+\]|[^\s:@/]+)(?::(\d+))?\/?$/i.exec(written) ?? [];
  if (host === undefined)
    throw new LoadError('invalid-uri', 'The address is written as host or host:port.');
  const chosen = port ?? (writtenPort === undefined ? byDefault : Number(writtenPort));
  if (chosen === undefined)
    throw new LoadError('missing-option', `The address needs a port, as in ${host}:5000.`);
  if (chosen < 0 || chosen > 65_535)
    throw new LoadError('invalid-value', `${chosen} is not a port: the highest is 65535.`);
  return { host: host.replace(/^\[|\]$/g, ''), port: chosen, text: `${host}:${chosen}` };
}
