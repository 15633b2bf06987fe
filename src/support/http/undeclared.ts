import type { EndpointContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { words } from '../../core/words.js';

/** Options of Camel's HTTP components that are not supported. As a query they would be lost, or leak. */
const CAMEL_ONLY = new Set(
  words(`allowJavaSerializedObject allowSerializedHeaders apiDoc authDomain clientBuilder
  clientConnectionManager clientInitializerFactory clientOptions cookieHandler cookieStore decoders
  deserializationFilter enabledProtocols encoders exceptionHandler headerFilterStrategy
  hostnameVerification httpActivityListener httpBinding httpClientConfigurer httpClientOptions
  httpConnectionOptions httpContext keyStoreFormat keyStoreResource needClientAuth nettyHttpBinding
  oauthProfile passphrase preserveHostHeader proxyAuthDomain proxyAuthNtHost securityConfiguration
  securityProvider sslHandler transferException transferExchange trustStoreResource
  undertowHttpBinding unixDomainSocketPath useRelativePath`),
);

/** For a producer, whose undeclared options become the query. */
export function refuseCamelOptions({ extraParameters, scheme }: EndpointContext): void {
  const [name] = extraParameters.find(([one]) => CAMEL_ONLY.has(one)) ?? [];
  if (name === undefined) return;
  const message = `"${name}" is an option of ${scheme} in Camel, but camelts does not support it yet.`;
  throw new LoadError('unsupported', message);
}

/** For the consumer of a component that is lenient only for its producer's sake. */
export function refuseExtraOptions({ extraParameters, scheme }: EndpointContext): void {
  const [[name] = []] = extraParameters;
  if (name !== undefined)
    throw new LoadError('unsupported', `A ${scheme} consumer has no option "${name}" in camelts.`);
}
