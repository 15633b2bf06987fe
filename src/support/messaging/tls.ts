import type { ConnectionOptions } from 'node:tls';
import type { Context } from '../../core/context.js';
import { readIdentity, readTrusted, type Store } from '../tls/stores.js';
import { type TlsChoice, tlsOf } from '../tls/tls.js';

export interface BrokerTls extends TlsChoice {
  readonly keyStore?: Store | undefined;
  readonly trustStore?: Store | undefined;
  readonly verifyHost?: boolean | undefined;
}

export function storeAt(
  resource: string | undefined,
  password: string | undefined,
  keyPassword?: string,
): Store | undefined {
  return resource ? { resource, password, keyPassword } : undefined;
}

/** Options for `tls.connect`, from an SSLContextParameters and from the stores that a client names itself. */
export async function clientTls(context: Context, choice: BrokerTls): Promise<ConnectionOptions> {
  const { keyStore, trustStore, verifyHost } = choice;
  return {
    ...(await tlsOf(context, choice))?.client,
    ...(keyStore && (await readIdentity(context, keyStore))),
    ...(trustStore && { ca: await readTrusted(context, trustStore) }),
    ...(verifyHost === false && { checkServerIdentity: () => undefined }),
  };
}
