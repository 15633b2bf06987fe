import * as z from 'zod';
import { LoadError } from '../../core/problems.js';

/** The parts of an address, for endpoints that may give them as options instead of in the URI. */
export const ADDRESS_PARTS = {
  host: z.string().optional().describe('The host, if the URI has none.'),
  port: z.int().min(0).max(65_535).optional().describe('The port, if the URI has none.'),
  path: z.string().optional().describe('The path, if the URI has none.'),
};

export interface EndpointAddress {
  readonly isSecure: boolean;
  readonly host: string | undefined;
  readonly port: number | undefined;
  readonly path: string;
}

/** Reads `https://host:port/path`, of which any part may be absent. The path may hold `{name}`. */
export function parseAddress(
  written: string | undefined,
  parts: z.output<z.ZodObject<typeof ADDRESS_PARTS>>,
): EndpointAddress {
  const [whole, scheme = '', bracketed, plain, port, path] =
    /^(?:(https?|wss?|tcp):(?:\/\/)?)?(?:\[([\da-f:.]+)\]|([^/:]*))(?::(\d{1,5}))?(\/.*)?$/is.exec(
      written ?? '',
    ) ?? [];
  if (whole === undefined || Number(port) > 65_535)
    throw new LoadError(
      'invalid-uri',
      `"${written}" is not an address such as localhost:8080/path.`,
    );
  return {
    isSecure: /^(https|wss)$/i.test(scheme),
    host: (bracketed ?? plain) || parts.host,
    port: port === undefined ? parts.port : Number(port),
    path: path ?? `/${(parts.path ?? '').replace(/^\//, '')}`,
  };
}

/** The address as a URL under `scheme`, which gets an "s" if it is secure. */
export function urlOf(
  { isSecure, host = 'localhost', port, path }: EndpointAddress,
  scheme: 'http' | 'ws',
): string {
  const reachable = host === '0.0.0.0' ? '127.0.0.1' : host.includes(':') ? `[${host}]` : host;
  return `${scheme}${isSecure ? 's' : ''}://${reachable}${port ? `:${port}` : ''}${path}`;
}
