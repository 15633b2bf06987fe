import { LoadError } from '../../../core/problems.js';
import { percentDecode } from '../../../core/uri.js';
import type { ClientOptions } from './options.js';

export interface Proxy {
  readonly origin: string;
  readonly authorization: string | undefined;
}

export function basicCredentials(user: string, password = ''): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}

/** Chooses the proxy for an origin. Undefined where the endpoint has none at all. */
export function proxyChooser(
  options: ClientOptions,
): ((origin: string) => Proxy | undefined) | undefined {
  const { proxyHost, proxyPort, proxyAuthScheme, proxyAuthUsername: user } = options;
  if (proxyHost === undefined && !options.useSystemProperties) return undefined;
  const variable = (name: string): string | undefined =>
    options.useSystemProperties
      ? (process.env[name] ?? process.env[name.toUpperCase()])
      : undefined;
  const given = proxyHost && `${proxyAuthScheme}://${proxyHost}${proxyPort ? `:${proxyPort}` : ''}`;
  const login = user === undefined ? undefined : basicCredentials(user, options.proxyAuthPassword);
  const plain = parseProxy(given ?? variable('http_proxy'), login);
  const secure = parseProxy(given ?? variable('https_proxy'), login);
  const domains = variable('no_proxy')?.match(/[^\s,]+/g) ?? [];
  const direct = [
    ...(options.nonProxyHosts ?? []).flatMap((list) => list.split('|')),
    ...domains.flatMap((domain) => [domain, `*.${domain.replace(/^\./, '')}`]),
  ].map((host) => new RegExp(`^${host.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*')}$`, 'i'));
  return (origin) => {
    const { hostname, protocol } = new URL(origin);
    if (direct.some((pattern) => pattern.test(hostname))) return undefined;
    return protocol === 'https:' ? secure : plain;
  };
}

function parseProxy(address: string | undefined, login: string | undefined): Proxy | undefined {
  if (!address) return undefined;
  const url = URL.parse(address.includes('://') ? address : `http://${address}`);
  if (!url || !/^https?:$/.test(url.protocol))
    throw new LoadError('invalid-value', 'The proxy is not an HTTP host and port.');
  const own = url.username
    ? basicCredentials(percentDecode(url.username), percentDecode(url.password))
    : undefined;
  return { origin: url.origin, authorization: login ?? own };
}
