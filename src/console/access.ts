import type { IncomingMessage } from 'node:http';

const LOOPBACK_ADDRESS = /^(?:::1|(?:::ffff:)?127(?:\.\d{1,3}){3})$/;
const LOOPBACK_HOST = /^(?:localhost|\[::1\]|127(?:\.\d{1,3}){3})(?::\d{1,5})?$/i;
const PROXY_HEADERS = ['forwarded', 'x-forwarded-for', 'x-forwarded-host', 'x-real-ip', 'via'];

export const isLoopback = (address: string): boolean =>
  address === 'localhost' || LOOPBACK_ADDRESS.test(address);

/** Why a request may not use the console, if it may not. */
export function objectionTo(
  { socket, headers, method }: Pick<IncomingMessage, 'socket' | 'headers' | 'method'>,
  scheme: string,
): string | undefined {
  // A proxy on this machine would make every caller look local.
  if (!isLoopback(socket.remoteAddress ?? '') || PROXY_HEADERS.some((name) => name in headers))
    return 'The console answers only on the machine that it runs on.';
  // Any other name may be one that a foreign site has pointed at this machine.
  const { host = '', origin } = headers;
  if (!LOOPBACK_HOST.test(host)) return 'The console answers only as localhost or 127.0.0.1.';
  const site = headers['sec-fetch-site'] ?? 'none';
  const followsLink = method === 'GET' && headers['sec-fetch-dest'] === 'document';
  const isForeign =
    (origin !== undefined && origin !== `${scheme}://${host.toLowerCase()}`) ||
    (site !== 'none' && site !== 'same-origin' && !followsLink);
  return isForeign ? 'The console answers only its own page.' : undefined;
}
