import type * as z from 'zod';
import { type BeanTypeDefinition, defineBeanType, defineElement } from '../core/definitions.js';
import { LoadError } from '../core/problems.js';
import * as schemas from '../support/tls/options.js';
import { createTls, declaredTls } from '../support/tls/tls.js';

const PACKAGE = 'org.apache.camel.support.jsse';

export const sslContextParameters = defineElement({
  name: 'sslContextParameters',
  summary: 'Names keys and trusted certificates for TLS. The first one is also the global one.',
  example: `- sslContextParameters:
    id: sandbox
    trustAllCertificates: true`,
  options: schemas.SSL_CONTEXT,
  async declare(options, load) {
    const { id = 'sslContextParameters' } = options;
    if (declaredTls(load).has(id))
      throw new LoadError('duplicate', `Two sslContextParameters have the id "${id}".`);
    declaredTls(load).set(id, await createTls(options, load));
  },
});

export const sslContextBean = defineBeanType({
  name: `${PACKAGE}.SSLContextParameters`,
  summary: 'Keys and trusted certificates for TLS.',
  options: schemas.SSL_CONTEXT,
  create: (options, context) => createTls(options, context),
});

const part = (name: string, summary: string, options: z.ZodObject): BeanTypeDefinition =>
  defineBeanType({ name: `${PACKAGE}.${name}`, summary, options, create: (values) => values });

export const keyStoreBean = part(
  'KeyStoreParameters',
  'A file of keys or certificates.',
  schemas.KEY_STORE,
);

export const keyManagersBean = part(
  'KeyManagersParameters',
  'The key store of an SSLContextParameters.',
  schemas.KEY_MANAGERS,
);

export const trustManagersBean = part(
  'TrustManagersParameters',
  'The trust store of an SSLContextParameters.',
  schemas.TRUST_MANAGERS,
);

export const serverParametersBean = part(
  'SSLContextServerParameters',
  'The server side of an SSLContextParameters.',
  schemas.SERVER_PARAMETERS,
);
