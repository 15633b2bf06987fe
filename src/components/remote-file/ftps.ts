import type { ConnectionOptions } from 'node:tls';
import * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import { defineComponent } from '../../core/definitions.js';
import { secret } from '../../core/options.js';
import { TLS_CHOICE } from '../../support/tls/choice.js';
import { readIdentity, readTrusted } from '../../support/tls/stores.js';
import { tlsOf } from '../../support/tls/tls.js';
import type { FtpSession } from './ftp-session.js';
import { FTP_TUNING, ftpOptions, ftpProtocol } from './ftp.js';
import { serverRoles } from './server.js';

const options = z
  .object({
    ...ftpOptions,
    ...TLS_CHOICE,
    implicit: z
      .boolean()
      .default(false)
      .describe('Speaks TLS from the first byte, on port 990, instead of after AUTH TLS.')
      .meta({ formerly: ['isImplicit'] }),
    securityProtocol: z
      .enum(['TLS', 'TLSv1.2', 'TLSv1.3'])
      .default('TLSv1.3')
      .describe('The newest version to offer.'),
    execProt: z.enum(['P']).default('P').describe('Data always travels encrypted.'),
    execPbsz: z.int().min(0).max(0).default(0).describe('With TLS, the buffer size is always 0.'),
    'ftpClient.trustStore.file': z.string().optional().describe('The certificates to trust.'),
    'ftpClient.trustStore.password': secret().optional().describe("That file's password."),
    'ftpClient.keyStore.file': z.string().optional().describe("This side's key and certificate."),
    'ftpClient.keyStore.password': secret().optional().describe("That file's password."),
    'ftpClient.keyStore.keyPassword': secret().optional().describe("The key's own password."),
  })
  .meta({
    tuning: [
      ...FTP_TUNING,
      ...['ftpClient.trustStore.type', 'ftpClient.trustStore.algorithm'],
      ...['ftpClient.keyStore.type', 'ftpClient.keyStore.algorithm'],
    ],
  });

export const ftps = defineComponent({
  name: 'ftps',
  summary: "As ftp, over TLS, with the server's certificate checked.",
  example: `- from:
    uri: file:outbox
    steps:
      - to: ftps:partner@files.example.com/inbox?password={{partner.password:change-me}}`,
  path: 'host/directoryName',
  remote: true,
  options,
  ...serverRoles<typeof options, FtpSession>(async (options, endpoint) =>
    ftpProtocol(options, endpoint, {
      secure: options.implicit ? 'implicit' : true,
      tls: await tlsOptionsOf(options, endpoint),
    }),
  ),
});

async function tlsOptionsOf(
  written: z.output<typeof options>,
  endpoint: EndpointContext,
): Promise<ConnectionOptions> {
  const tls: ConnectionOptions = { ...(await tlsOf(endpoint, written))?.client };
  if (written.securityProtocol === 'TLSv1.2') tls.maxVersion = 'TLSv1.2';
  const trustStore = written['ftpClient.trustStore.file'];
  if (trustStore !== undefined) {
    const password = written['ftpClient.trustStore.password'];
    tls.ca = await readTrusted(endpoint, { resource: trustStore, password });
  }
  const keyStore = written['ftpClient.keyStore.file'];
  if (keyStore === undefined) return tls;
  const identity = await readIdentity(endpoint, {
    resource: keyStore,
    password: written['ftpClient.keyStore.password'],
    keyPassword: written['ftpClient.keyStore.keyPassword'],
  });
  return { ...tls, ...identity };
}
