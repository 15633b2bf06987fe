import type { Client, ConnectConfig, ServerHostKeyAlgorithm, SFTPWrapper } from 'ssh2';
import { timeLimit } from '../../core/awaitable.js';
import { ConnectionFailure } from '../file/operations.js';
import { LoginFailure, type Session } from './connection.js';
import type { HostKeys } from './host-keys.js';
import type { KnownKey } from './known-hosts.js';
import type { Login } from './server.js';

type Callback<T> = (error: Error | null | undefined, value?: T) => void;

const HOST_KEY_ALGORITHMS: readonly ServerHostKeyAlgorithm[] = [
  ...([
    'ssh-ed25519',
    'ecdsa-sha2-nistp256',
    'ecdsa-sha2-nistp384',
    'ecdsa-sha2-nistp521',
  ] as const),
  ...(['rsa-sha2-512', 'rsa-sha2-256', 'ssh-rsa'] as const),
];

/** A server has a key of each type, and must show one that can be checked. */
function knownTypesFirst(known: readonly KnownKey[]): ServerHostKeyAlgorithm[] {
  const isKnown = (algorithm: string): boolean =>
    known.some(({ type, revoked }) => !revoked && type === algorithm.replace(/^rsa-.*/, 'ssh-rsa'));
  return HOST_KEY_ALGORITHMS.toSorted((a, b) => Number(isKnown(b)) - Number(isKnown(a)));
}

/** One SSH connection with its SFTP channel. When it is lost, every request on it fails. */
export class SftpSession implements Session {
  closed = false;
  private sftp: SFTPWrapper | undefined = undefined;
  private readonly waiting = new Set<(error: Error) => void>();
  private silence: NodeJS.Timeout | undefined = undefined;

  constructor(
    private readonly client: Client,
    private readonly login: Login,
  ) {}

  async open(config: ConnectConfig, hostKeys: HostKeys): Promise<this> {
    const { client, login } = this;
    const known = hostKeys.known();
    let objection: string | undefined;
    const refusal = (reason: string): Error =>
      new LoginFailure(`Cannot log in to ${login.address}: ${reason}.`);
    client.on('error', ({ level, message }) => {
      if (objection !== undefined) this.end(refusal(objection));
      else if (level !== 'client-authentication') this.lose(message);
      else this.end(refusal(`it refuses the user name, password or key`));
    });
    client.on('close', () => this.lose('the connection was closed'));
    const hostVerifier = (key: Buffer): boolean => {
      try {
        objection = hostKeys.objectionTo(key, known);
      } catch (error) {
        objection = (error as Error).message;
      }
      return objection === undefined;
    };
    const algorithms = { serverHostKey: knownTypesFirst(known), ...config.algorithms };
    try {
      await this.wait((done) => {
        client.once('ready', () => done(null));
        client.connect({ ...config, algorithms, hostVerifier }).setNoDelay(true);
      });
      this.sftp = await this.wait<SFTPWrapper>((done) => client.sftp(done));
    } catch (error) {
      this.lose((error as Error).message);
      throw error instanceof ConnectionFailure ? error : refusal((error as Error).message);
    }
    this.sftp.on('error', (error: Error) => this.lose(error.message));
    this.sftp.on('close', () => this.lose('the channel was closed'));
    return this;
  }

  /** An error that the server sent has its status as a numeric `code`. */
  async request<T = void>(send: (sftp: SFTPWrapper, done: Callback<T>) => void): Promise<T> {
    if (this.closed || !this.sftp) throw this.failure('the connection was closed');
    const { sftp } = this;
    try {
      return await this.wait<T>((done) => send(sftp, done));
    } catch (error) {
      if ((error as Error).message !== 'No response from server') throw error;
      this.lose('the connection was closed');
      throw this.failure('the connection was closed');
    }
  }

  close(): void {
    this.client.end();
    this.end(this.failure('the connection was closed'));
  }

  private wait<T>(start: (done: Callback<T>) => void): Promise<T> {
    return new Promise<T>((resolve, reject) => {
      if (this.waiting.add(reject).size === 1) this.watchSilence();
      const done: Callback<T> = (error, value) => {
        this.waiting.delete(reject);
        this.watchSilence();
        if (error) reject(error);
        else resolve(value as T);
      };
      try {
        start(done);
      } catch (error) {
        done(error as Error);
      }
    });
  }

  private watchSilence(): void {
    const { timeout } = this.login;
    clearTimeout(this.silence);
    if (timeout > 0 && this.waiting.size > 0)
      this.silence = timeLimit(timeout, () => this.lose(`it has not answered for ${timeout} ms`));
  }

  private failure(reason: string): Error {
    return new ConnectionFailure(`No connection to ${this.login.address}: ${reason}.`);
  }

  private lose(reason: string): void {
    this.end(this.failure(reason));
  }

  private end(error: Error): void {
    this.closed = true;
    clearTimeout(this.silence);
    for (const reject of this.waiting) reject(error);
    this.waiting.clear();
    this.client.destroy();
  }
}
