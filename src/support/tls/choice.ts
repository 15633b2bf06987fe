import * as z from 'zod';

/** The options by which an endpoint chooses its TLS. Spread them into its own, and call `tlsOf`. */
export const TLS_CHOICE = {
  sslContextParameters: z
    .string()
    .optional()
    .describe('Keys and trusted certificates: a reference such as #partnerTls.'),
  useGlobalSslContextParameters: z
    .boolean()
    .default(false)
    .describe('Uses the camel.ssl.* settings.'),
};
