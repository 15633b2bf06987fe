import { createHash } from 'node:crypto';
import { userInfo } from 'node:os';
import { resolve } from 'node:path';
import type * as Ssh from 'ssh2';
import * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import { defineComponent } from '../../core/definitions.js';
import { commaList, duration, secret } from '../../core/options.js';
import { UserError } from '../../core/problems.js';
import { bodyLimits } from '../../support/bodies/limits.js';
import { HostKeys } from './host-keys.js';
import { type Login, loginOf, SERVER_TUNING, serverOptions, serverRoles } from './server.js';
import { SftpFiles } from './sftp-files.js';
import { SftpSession } from './sftp-session.js';

type SshModule = { default: typeof Ssh };

const options = z
  .object({
    ...serverOptions,
    strictHostKeyChecking: z
      .enum(['yes', 'no'])
      .optional()
      .describe(
        'yes takes only listed host keys, no takes any. By default a changed key is refused.',
      ),
    knownHostsFile: z.string().optional().describe('The known_hosts file.'),
    knownHostsUri: z.string().optional().describe('The same, as a file: or classpath: resource.'),
    knownHosts: z.string().optional().describe('The lines of such a file.'),
    useUserKnownHostsFile: z
      .boolean()
      .default(true)
      .describe('Without any of those, reads ~/.ssh/known_hosts.'),
    autoCreateKnownHostsFile: z
      .boolean()
      .default(false)
      .describe('Adds the key of a new server to the file.'),
    privateKeyFile: z.string().optional().describe('The file with the key to log in with.'),
    privateKeyUri: z.string().optional().describe('The same, as a file: or classpath: resource.'),
    privateKey: secret().optional().describe('The text of such a file.'),
    privateKeyPassphrase: secret().optional().describe("The key's passphrase."),
    preferredAuthentications: commaList()
      .optional()
      .describe('Which of publickey, password and keyboard-interactive to try, in order.'),
    ciphers: commaList().optional().describe('The ciphers to offer.'),
    keyExchangeProtocols: commaList().optional().describe('The key exchanges to offer.'),
    serverHostKeys: commaList().optional().describe('The host key algorithms to accept.'),
    compression: z.int().min(0).max(10).default(0).describe('Above 0, compresses the traffic.'),
    serverAliveInterval: duration().min(0).default(0).describe('The time between signs of life.'),
    serverAliveCountMax: z.int().min(0).default(1).describe('How many may go unanswered.'),
    bindAddress: z.string().optional().describe('The local address to connect from.'),
  })
  .meta({
    tuning: [
      ...SERVER_TUNING,
      ...['bulkRequests', 'existDirCheckUsingLs', 'jschLoggingLevel', 'serverMessageLoggingLevel'],
    ],
  });

type Options = z.output<typeof options>;

export const sftp = defineComponent({
  name: 'sftp',
  summary: 'Reads or writes files on an SSH server, as the file component does in a folder.',
  example: `- from:
    uri: sftp:partner@files.example.com/outbox
    parameters:
      privateKeyFile: keys/id_ed25519
      knownHostsFile: keys/known_hosts
      strictHostKeyChecking: "yes"
      move: done
    steps:
      - to: file:inbox`,
  path: 'host/directoryName',
  remote: true,
  options,
  ...serverRoles<typeof options, SftpSession>(async (options, endpoint) => {
    const login = loginOf(options, 22, endpoint);
    const hostKeys = new HostKeys(options, login, endpoint);
    const config = configOf(options, login);
    const privateKey = privateKeyOf(options, endpoint);
    const ssh = (await endpoint.package<SshModule>('ssh2')).default;
    const key =
      privateKey && !endpoint.checkOnly ? parsedKey(ssh, privateKey, options, endpoint) : undefined;
    const authHandler = credentialsOf(options, login, key);
    const limits = bodyLimits(endpoint);
    return {
      login,
      settings: [config, privateKey, options.preferredAuthentications, hostKeys.settings],
      serial: false,
      open: () =>
        new SftpSession(new ssh.Client(), login).open(
          { ...config, authHandler: [...authHandler] },
          hostKeys,
        ),
      files: (connection) => new SftpFiles(connection, login.address, limits),
    };
  }),
});

function privateKeyOf(options: Options, endpoint: EndpointContext): string | undefined {
  const { privateKeyFile, privateKeyUri, privateKey } = options;
  if (privateKeyUri) return endpoint.resource(privateKeyUri, { option: 'privateKeyUri' }).text;
  // Routes are often validated where the keys are not.
  if (!privateKeyFile || endpoint.checkOnly) return privateKey;
  const path = resolve(endpoint.application.folder, privateKeyFile);
  return endpoint.resource(`file:${path}`, { option: 'privateKeyFile' }).text.replaceAll('\r', '');
}

const usernameOf = (login: Login): string => login.username ?? userInfo().username;

/** Opening a key with a passphrase is slow by design, so each is opened once. */
function parsedKey(
  ssh: typeof Ssh,
  text: string,
  options: Options,
  endpoint: EndpointContext,
): Ssh.ParsedKey {
  const { privateKeyPassphrase: passphrase } = options;
  const name = createHash('sha256').update(`${text}\n${passphrase}`).digest('hex');
  const { key } = endpoint.shared(`ssh key ${name}`, () => ({
    key: ssh.utils.parseKey(text, passphrase),
  }));
  if (key instanceof Error) throw new UserError(`Cannot use the private key: ${key.message}.`);
  return key;
}

function credentialsOf(
  options: Options,
  login: Login,
  key: Ssh.ParsedKey | undefined,
): Ssh.AnyAuthMethod[] {
  const { preferredAuthentications = ['publickey', 'password', 'keyboard-interactive'] } = options;
  const [username, password] = [usernameOf(login), login.password];
  const methods: Ssh.AnyAuthMethod[] = [{ type: 'none', username }];
  for (const type of preferredAuthentications) {
    if (type === 'publickey' && key) methods.push({ type, username, key });
    if (password === undefined) continue;
    if (type === 'password') methods.push({ type, username, password });
    if (type === 'keyboard-interactive')
      methods.push({
        type,
        username,
        prompt: (_name, _help, _language, prompts, answer) => answer(prompts.map(() => password)),
      });
  }
  return methods;
}

function configOf(options: Options, login: Login): Ssh.ConnectConfig {
  const { ciphers, keyExchangeProtocols, serverHostKeys } = options;
  return {
    host: login.host,
    port: login.port,
    username: usernameOf(login),
    readyTimeout: login.connectTimeout,
    keepaliveInterval: options.serverAliveInterval,
    keepaliveCountMax: options.serverAliveCountMax,
    localAddress: options.bindAddress,
    algorithms: {
      ...(ciphers && { cipher: ciphers }),
      ...(keyExchangeProtocols && { kex: keyExchangeProtocols }),
      ...(serverHostKeys && { serverHostKey: serverHostKeys }),
      ...(options.compression > 0 && { compress: ['zlib@openssh.com', 'zlib', 'none'] }),
    } as Ssh.Algorithms,
  };
}
