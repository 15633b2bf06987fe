import fs from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { decodeSavedText } from '../../core/charsets.js';
import type { EndpointContext } from '../../core/context.js';
import type { Log } from '../../core/log.js';
import { fingerprintOf, keysFor, knownHostName, type KnownKey, typeOfKey } from './known-hosts.js';
import type { Login } from './server.js';

export interface HostKeyOptions {
  readonly strictHostKeyChecking?: 'yes' | 'no' | undefined;
  readonly knownHosts?: string | undefined;
  readonly knownHostsFile?: string | undefined;
  readonly knownHostsUri?: string | undefined;
  readonly useUserKnownHostsFile: boolean;
  readonly autoCreateKnownHostsFile: boolean;
}

/** Decides whether a server is the one that it claims to be. */
export class HostKeys {
  readonly settings: unknown;
  private readonly text: string | undefined;
  private readonly file: string | undefined;
  private readonly log: Log;
  /** Keys that were accepted on trust, by server, for as long as the application runs. */
  private readonly trusted: Map<string, Buffer>;

  constructor(
    private readonly options: HostKeyOptions,
    private readonly login: Login,
    endpoint: EndpointContext,
  ) {
    const { knownHosts, knownHostsFile, knownHostsUri, useUserKnownHostsFile } = options;
    this.text = knownHostsUri
      ? decodeSavedText(endpoint.resource(knownHostsUri, { option: 'knownHostsUri' }).bytes)
      : knownHosts;
    if (knownHostsFile) this.file = resolve(endpoint.application.folder, knownHostsFile);
    else if (!this.text && useUserKnownHostsFile)
      this.file = join(homedir(), '.ssh', 'known_hosts');
    this.log = endpoint.log;
    this.trusted = endpoint.shared('host keys', () => ({ all: new Map<string, Buffer>() })).all;
    this.settings = [this.text, this.file, options.strictHostKeyChecking];
  }

  /** Read for each connection, so that a mended file needs no restart. */
  known(): KnownKey[] {
    const saved =
      this.file && fs.existsSync(this.file) ? decodeSavedText(fs.readFileSync(this.file)) : '';
    return keysFor(`${this.text ?? ''}\n${saved}`, this.login.host, this.login.port);
  }

  /** Why this key is refused, if it is. */
  objectionTo(key: Buffer, known: readonly KnownKey[]): string | undefined {
    const { strictHostKeyChecking: strict } = this.options;
    const { address } = this.login;
    const offered = `its ${typeOfKey(key)} host key ${fingerprintOf(key)}`;
    const source = this.file ?? 'the known hosts';
    const matching = known.filter((one) => one.key.equals(key));
    if (matching.some(({ revoked }) => revoked)) return `${offered} is revoked in ${source}`;
    if (matching.length > 0) return undefined;

    const isListed = known.some(({ revoked }) => !revoked);
    const problem = `${offered} ${isListed ? 'differs from the one' : 'is not'} in ${source}`;
    if (strict === 'yes' || (isListed && strict !== 'no')) return problem;
    const earlier = this.trusted.get(address);
    if (earlier?.equals(key)) return undefined;
    if (earlier && strict !== 'no') return `${offered} differs from the one that it showed before`;
    this.trusted.set(address, key);
    if (!isListed) this.record(key);
    const advice = 'Check it, list it, and set strictHostKeyChecking=yes.';
    this.log.write('warn', `${address} is trusted although ${problem}. ${advice}`);
    return undefined;
  }

  private record(key: Buffer): void {
    if (!this.options.autoCreateKnownHostsFile || !this.file) return;
    const name = knownHostName(this.login.host, this.login.port);
    fs.mkdirSync(dirname(this.file), { recursive: true });
    fs.appendFileSync(this.file, `\n${name} ${typeOfKey(key)} ${key.toString('base64')}\n`, {
      mode: 0o600,
    });
  }
}
