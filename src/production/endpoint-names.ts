import type { Log } from '../core/log.js';

/** Outside the error handlers and the masking rules, so that outcomes are final when they are seen. */
export const OBSERVER_ORDER = 20_000;

export const schemeOf = (uri: string): string => /^[^:?]*/.exec(uri)?.[0] ?? '';

/** `kafka://orders`: without options and credentials, which would leak and make too many names. */
export function baseUri(uri: string, log: Log): string {
  const [, scheme = '', path = ''] = /^([^:?]*):?(?:\/\/)?([^?]*)/.exec(uri) ?? [];
  return log.mask(`${scheme}://${path.replace(/(^|\/\/)[^/]*@/, '$1')}`);
}
