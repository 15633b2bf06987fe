import type { SecureContextOptions } from 'node:tls';

/** Node's bounds for a list of Java's protocol names. Nothing before TLS 1.2 is ever offered. */
export function tlsVersions(
  names: readonly string[],
): Pick<SecureContextOptions, 'minVersion' | 'maxVersion'> {
  if (!names.includes('TLSv1.3')) return { maxVersion: 'TLSv1.2' };
  return names.includes('TLSv1.2') ? {} : { minVersion: 'TLSv1.3' };
}
