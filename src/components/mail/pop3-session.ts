import { Channel, connect, secure } from '../socket/channel.js';
import { delimited } from '../socket/framing.js';
import { mailFailure, type MailServer } from './server.js';

const CRLF = Buffer.from('\r\n');
const DOT = 0x2e;

/** POP3's commands. Published clients decode replies as text, which damages 8-bit mail. */
export class Pop3Session {
  private constructor(
    private channel: Channel,
    private readonly server: MailServer,
    private readonly limit: number,
  ) {}

  /** `limit` is the most bytes in one reply. */
  static async open(server: MailServer, limit: number): Promise<Pop3Session> {
    const { address, connectTimeout, security, tls } = server;
    const socket = await connect({
      address,
      connectTimeout,
      tls: security === 'tls' ? tls : undefined,
    });
    const session = new Pop3Session(new Channel(socket, linesUpTo(limit)), server, limit);
    try {
      await session.status('the connection');
      if (security.startsWith('starttls')) await session.startTls();
      await session.logIn();
      return session;
    } catch (error) {
      session.destroy();
      throw error;
    }
  }

  get isOpen(): boolean {
    return this.channel.isOpen;
  }

  /** Gives the server's refusal, if it refuses. */
  async attempt(command: string): Promise<string | undefined> {
    if (/[\r\n]/.test(command)) throw mailFailure('A POP3 login cannot hold a line break.');
    await this.channel.write(Buffer.from(`${command}\r\n`));
    const reply = (await this.line()).toString();
    return reply.startsWith('+OK') ? undefined : reply.replace(/^-ERR\s*/, '');
  }

  async run(command: string): Promise<void> {
    const refusal = await this.attempt(command);
    if (refusal !== undefined) throw mailFailure(`The server refused ${command}: ${refusal}`);
  }

  /** Runs a command whose reply has many lines. */
  async fetch(command: string): Promise<Buffer> {
    await this.run(command);
    const pieces: Buffer[] = [];
    for (let size = 0; size <= this.limit;) {
      const line = await this.line();
      if (line.length === 1 && line[0] === DOT) return Buffer.concat(pieces);
      pieces.push(line[0] === DOT ? line.subarray(1) : line, CRLF);
      size += line.length + 1;
    }
    throw mailFailure(`The reply to ${command} is past camelts.limits.mailSize.`);
  }

  destroy(): void {
    this.channel.socket.destroy();
  }

  private async line(): Promise<Buffer> {
    const line = await this.channel.read(this.server.timeout);
    if (line) return line;
    throw mailFailure('The server closed the connection.');
  }

  private async status(subject: string): Promise<void> {
    const reply = (await this.line()).toString();
    if (!reply.startsWith('+OK')) throw mailFailure(`The server refused ${subject}: ${reply}`);
  }

  private async startTls(): Promise<void> {
    const refusal = await this.attempt('STLS');
    if (refusal === undefined) {
      const socket = await secure(this.channel.detach(), this.server);
      this.channel = new Channel(socket, linesUpTo(this.limit));
    } else if (this.server.security === 'starttls')
      throw mailFailure(`The server does not offer TLS: ${refusal}`);
  }

  private async logIn(): Promise<void> {
    const { user = '', password = '' } = this.server.login ?? {};
    let refusal: string | undefined;
    if (this.server.usesToken) {
      const token = Buffer.from(`user=${user}\x01auth=Bearer ${password}\x01\x01`);
      refusal = await this.attempt('AUTH XOAUTH2');
      if (refusal?.startsWith('+')) refusal = await this.attempt(token.toString('base64'));
    } else
      refusal = (await this.attempt(`USER ${user}`)) ?? (await this.attempt(`PASS ${password}`));
    if (refusal !== undefined)
      throw mailFailure(`The login was refused: ${refusal}`, 'AuthenticationFailedException');
  }
}

const linesUpTo = (limit: number): ReturnType<typeof delimited> =>
  delimited('line', { bytes: limit, setBy: 'camelts.limits.mailSize' });
