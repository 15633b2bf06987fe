import type * as BasicFtp from 'basic-ftp';
import * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import { defineComponent } from '../../core/definitions.js';
import { LoadError } from '../../core/problems.js';
import { bodyLimits } from '../../support/bodies/limits.js';
import { FtpFiles } from './ftp-files.js';
import { type FtpSession, type FtpSettings, openFtp } from './ftp-session.js';
import { loginOf, type Protocol, SERVER_TUNING, serverOptions, serverRoles } from './server.js';

export const ftpOptions = {
  ...serverOptions,
  siteCommand: z.string().optional().describe('SITE commands to send after the login, one a line.'),
};

export const FTP_TUNING = [
  ...SERVER_TUNING,
  ...['transferLoggingLevel', 'transferLoggingIntervalSeconds', 'transferLoggingVerbose'],
  ...['handleDirectoryParserAbsoluteResult', 'resumeDownload'],
];

const options = z.object(ftpOptions).meta({ tuning: FTP_TUNING });

export const ftp = defineComponent({
  name: 'ftp',
  summary: 'Reads or writes files on an FTP server, as the file component does in a folder.',
  example: `- from:
    uri: ftp:files.example.com/outbox?delete=true&delay=1m
    steps:
      - to: file:inbox`,
  path: 'host/directoryName',
  remote: true,
  options,
  ...serverRoles<typeof options, FtpSession>((options, endpoint) =>
    ftpProtocol(options, endpoint, { secure: false }),
  ),
});

export async function ftpProtocol(
  written: z.output<typeof options>,
  endpoint: EndpointContext,
  security: Omit<FtpSettings, 'siteCommands'>,
): Promise<Protocol<FtpSession>> {
  const login = loginOf(written, security.secure === 'implicit' ? 990 : 21, endpoint);
  if (/[\r\n\0]/.test(`${login.username}${login.password}`))
    throw new LoadError('invalid-value', 'A user name or password cannot hold a line break.');
  if (written.siteCommand !== undefined && endpoint.dynamic) {
    const message = 'siteCommand cannot stand in a URI that is computed from a message.';
    throw new LoadError('invalid-value', message, { option: 'siteCommand' });
  }
  if (!written.binary)
    endpoint.warn('no-effect', 'Files travel unchanged: line ends are not converted.', {
      option: 'binary',
    });
  if (!written.passiveMode)
    endpoint.warn('no-effect', 'Transfers use passive mode.', { option: 'passiveMode' });
  const siteCommands = (written.siteCommand ?? '')
    .split(/[\r\n]+|\\n/)
    .filter((line) => line.trim());
  const settings = { ...security, siteCommands };
  const limits = bodyLimits(endpoint);
  const { Client } = await endpoint.package<typeof BasicFtp>('basic-ftp');
  return {
    login,
    settings,
    serial: true,
    open: () => openFtp(new Client(login.timeout), login, settings),
    files: (connection) => new FtpFiles(connection, login.address, limits),
  };
}
