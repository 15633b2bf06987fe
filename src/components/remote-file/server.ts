import { createHash } from 'node:crypto';
import * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import type { ComponentDefinition } from '../../core/definitions.js';
import { duration, secret } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { percentDecode } from '../../core/uri.js';
import { fileConsumer, filePoller } from '../file/consumer.js';
import { Folder, tidyPath } from '../file/folder.js';
import type { FileOperations } from '../file/operations.js';
import { FILE_TUNING, fileOptions } from '../file/options.js';
import { fileProducer } from '../file/producer.js';
import { Connection, type Session } from './connection.js';

/** What sftp, ftp and ftps share. */
export const serverOptions = {
  host: z.string().min(1).describe('The server, as host, host:port or user@host:port.'),
  port: z.int().min(1).max(65_535).optional().describe("The server's port."),
  directoryName: z.string().default('.').describe('The folder, from where the login starts.'),
  username: z.string().optional().describe('The account.'),
  password: secret().optional().describe("The account's password."),
  ...fileOptions,
  download: z
    .boolean()
    .default(true)
    .describe("If false, messages have a file's headers but no body."),
  useList: z
    .boolean()
    .default(true)
    .describe('If false, asks for fileName without listing the folder.'),
  ignoreFileNotFoundOrPermissionError: z
    .boolean()
    .default(false)
    .describe('Passes over folders and files that are missing or forbidden.'),
  binary: z.boolean().default(true).describe('Files always travel unchanged.'),
  passiveMode: z.boolean().default(true).describe('Connections always start from this side.'),
  disconnect: z.boolean().default(false).describe('Logs out whenever there is nothing to do.'),
  disconnectOnBatchComplete: z.boolean().default(false).describe('The same as disconnect.'),
  connectTimeout: duration().min(0).default(10_000).describe('How long connecting may take.'),
  timeout: duration().min(0).default(30_000).describe('How long the server may stay silent.'),
  soTimeout: duration().min(0).default(300_000).describe('The same; the shorter one counts.'),
  maximumReconnectAttempts: z
    .int()
    .min(0)
    .default(3)
    .describe('How often a message tries to connect again. A consumer never gives up.'),
  reconnectDelay: duration().min(0).default(1000).describe('The wait between those tries.'),
  throwExceptionOnConnectFailed: z
    .boolean()
    .default(true)
    .describe('A failure to connect always fails the poll, and so reaches bridgeErrorHandler.'),
};

export const SERVER_TUNING = [
  ...FILE_TUNING,
  ...['stepwise', 'streamDownload', 'fastExistsCheck', 'sendNoop', 'separator'],
];

export type ServerOptions = z.output<z.ZodObject<typeof serverOptions>>;

export interface Login {
  readonly host: string;
  readonly port: number;
  readonly username: string | undefined;
  readonly password: string | undefined;
  /** Names the server in messages. */
  readonly address: string;
  readonly connectTimeout: number;
  /** 0 is none. */
  readonly timeout: number;
}

export function loginOf(
  options: ServerOptions,
  defaultPort: number,
  endpoint: EndpointContext,
): Login {
  const parts = /^(?:([^:]*)(?::(.*))?@)?(\[[\da-f:.]+\]|[^\s:@]+)(?::(\d{1,5}))?$/i.exec(
    options.host,
  );
  if (!parts) {
    const message = 'The server is written as host, host:port or user@host:port.';
    throw new LoadError('invalid-uri', message, { option: 'host' });
  }
  const [, user, secretWord, host = '', writtenPort] = parts;
  const port = options.port ?? Number(writtenPort ?? defaultPort);
  if (secretWord && !endpoint.dynamic) endpoint.log.addSecret(percentDecode(secretWord));
  const limits = [options.timeout, options.soTimeout].filter((limit) => limit > 0);
  return {
    host: host.replace(/^\[|\]$/g, ''),
    port,
    username: options.username ?? (user && percentDecode(user)),
    password: options.password ?? (secretWord && percentDecode(secretWord)),
    address: `${endpoint.scheme}://${host}:${port}`,
    connectTimeout: options.connectTimeout,
    timeout: limits.length > 0 ? Math.min(...limits) : 0,
  };
}

export interface Protocol<S extends Session> {
  readonly login: Login;
  /** All else that makes a session what it is. Endpoints that agree on it share one. */
  readonly settings: unknown;
  readonly serial: boolean;
  readonly open: () => Promise<S>;
  readonly files: (connection: Connection<S>) => FileOperations;
}

type Roles<Schema extends z.ZodObject> = Pick<
  ComponentDefinition<Schema>,
  'producer' | 'consumer' | 'poller'
>;

/** The file component's logic, on a server. */
export function serverRoles<Schema extends z.ZodObject, S extends Session>(
  protocolOf: (
    options: z.output<Schema> & ServerOptions,
    endpoint: EndpointContext,
  ) => Promise<Protocol<S>>,
): Roles<Schema> {
  const inFolder =
    <T>(
      role: (options: ServerOptions, folder: Folder, endpoint: EndpointContext) => T | Promise<T>,
      isConsumer = false,
    ) =>
    async (written: z.output<Schema>, endpoint: EndpointContext): Promise<T> => {
      const options = written as z.output<Schema> & ServerOptions;
      const protocol = await protocolOf(options, endpoint);
      return role(options, folderOf(options, protocol, isConsumer, endpoint), endpoint);
    };
  return {
    producer: inFolder(fileProducer),
    consumer: inFolder(fileConsumer, true),
    poller: inFolder(filePoller),
  };
}

function folderOf<S extends Session>(
  options: ServerOptions,
  { login, settings, serial, open, files }: Protocol<S>,
  isConsumer: boolean,
  endpoint: EndpointContext,
): Folder {
  const habits = {
    // A consumer's next poll is its next try.
    retries: isConsumer ? 0 : options.maximumReconnectAttempts,
    retryDelay: options.reconnectDelay,
    disconnects: options.disconnect || options.disconnectOnBatchComplete,
  };
  const key = createHash('sha256')
    .update(JSON.stringify([login, settings, habits]))
    .digest('hex');
  const { stopping } = endpoint.application;
  const connection = endpoint.shared(
    `file server ${key}`,
    () => new Connection({ ...habits, open, serial, stopping }),
  );
  // As in Camel, a leading slash does not make the path absolute.
  const root = tidyPath(percentDecode(options.directoryName).replace(/^[/\\]+/, ''));
  return new Folder(files(connection), {
    root,
    written: root,
    jailed: options.jailStartingDirectory,
    server: { host: login.host, address: login.address },
  });
}

/** A listing comes from outside, and must not name anything but the folder's own entries. */
export function isOwnEntry(name: string): boolean {
  return name !== '' && name !== '.' && name !== '..' && !/[/\\\0]/.test(name);
}
