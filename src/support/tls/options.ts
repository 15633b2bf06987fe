import * as z from 'zod';
import { commaList, secret } from '../../core/options.js';

// Each of these may stand nested in its owner, or be a bean that the owner refers to.
const ref = z.string().optional().describe('A bean that holds these options.');

export const KEY_STORE = z
  .object({
    ref,
    resource: z.string().optional().describe('A PEM, PKCS#12 or JKS file.'),
    password: secret().optional().describe("The file's password."),
    type: z.string().optional().describe('Not needed: the content tells the format.'),
  })
  .meta({ shorthand: 'ref', tuning: ['provider'] });

export const KEY_MANAGERS = z
  .object({
    ref,
    keyStore: KEY_STORE.optional().describe('Holds the key and its certificate.'),
    keyPassword: secret().optional().describe("The key's own password."),
  })
  .meta({ shorthand: 'ref', tuning: ['provider', 'algorithm'] });

export const TRUST_MANAGERS = z
  .object({ ref, keyStore: KEY_STORE.optional().describe('Holds the certificates to trust.') })
  .meta({ shorthand: 'ref', tuning: ['provider', 'algorithm'] });

const clientAuthentication = z
  .enum(['NONE', 'WANT', 'REQUIRE'])
  .optional()
  .describe("Whether a server asks for the client's certificate.");

export const SERVER_PARAMETERS = z.object({ ref, clientAuthentication }).meta({ shorthand: 'ref' });

export const SSL_CONTEXT = z
  .object({
    id: z.string().optional().describe('The name that endpoints refer to.'),
    keyStore: z
      .string()
      .optional()
      .describe("This side's key and certificate: PKCS#12, JKS, or PEM files joined by commas."),
    keystorePassword: secret()
      .optional()
      .meta({ aliases: ['keyStorePassword'] })
      .describe('The password of the key store.'),
    keyStoreType: z.string().optional().describe('Not needed: the content tells the format.'),
    certAlias: z.string().optional().describe('Which key of the store to use.'),
    trustStore: z
      .string()
      .optional()
      .describe('The certificates to trust instead of the public authorities.'),
    trustStorePassword: secret().optional().describe('The password of the trust store.'),
    trustAllCertificates: z
      .boolean()
      .default(false)
      .describe('Accepts any server. For development only.'),
    selfSigned: z
      .boolean()
      .default(false)
      .describe('Without a key store, makes a certificate for localhost.'),
    clientAuthentication,
    secureSocketProtocol: z
      .enum(['TLS', 'TLSv1.2', 'TLSv1.3'])
      .optional()
      .describe('The newest version that a client offers.'),
    cipherSuites: commaList()
      .optional()
      .describe("The cipher suites, by Java's or OpenSSL's names."),
    namedGroups: commaList().optional().describe('The groups for key exchange.'),
    signatureSchemes: commaList().optional().describe('The signature algorithms.'),
    sessionTimeout: z.int().min(0).optional().describe('Seconds for which a session can resume.'),
    keyManagers: KEY_MANAGERS.optional().describe('The key store, in the nested form.'),
    trustManagers: TRUST_MANAGERS.optional().describe('The trust store, in the nested form.'),
    serverParameters: SERVER_PARAMETERS.optional().describe('For servers, in the nested form.'),
  })
  .meta({
    tuning: [
      ...['provider', 'keyStoreProvider', 'keyManagerAlgorithm', 'keyManagerProvider'],
      ...['secureRandomAlgorithm', 'secureRandomProvider'],
    ],
  });

export type SslContextOptions = z.output<typeof SSL_CONTEXT>;
