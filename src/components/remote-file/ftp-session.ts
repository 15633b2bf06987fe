import type { ConnectionOptions } from 'node:tls';
import type { Client } from 'basic-ftp';
import { timeLimit } from '../../core/awaitable.js';
import { ConnectionFailure } from '../file/operations.js';
import { LoginFailure, type Session } from './connection.js';
import type { Login } from './server.js';

export interface FtpSettings {
  readonly secure: boolean | 'implicit';
  readonly tls?: ConnectionOptions | undefined;
  readonly siteCommands: readonly string[];
}

export interface FtpSession extends Session {
  readonly client: Client;
  /** The folder that the login started in. */
  readonly home: string;
}

/** The reply code, if the error is the server's answer. */
export function replyOf(error: unknown): number | undefined {
  const { code } = error as { code?: unknown };
  return typeof code === 'number' ? code : undefined;
}

export async function openFtp(
  client: Client,
  login: Login,
  settings: FtpSettings,
): Promise<FtpSession> {
  const { host, port, username, password, address, connectTimeout } = login;
  let timedOut = false;
  const giveUp = (): void => {
    timedOut = true;
    client.close();
  };
  const timer = timeLimit(connectTimeout, giveUp);
  try {
    await client.access({
      host,
      port,
      user: username ?? 'anonymous',
      password: password ?? '',
      secure: settings.secure,
      secureOptions: { host, ...settings.tls },
    });
    client.ftp.socket.setNoDelay(true);
    for (const command of settings.siteCommands) await client.send(`SITE ${command}`);
    return {
      client,
      home: await client.pwd(),
      get closed() {
        return client.closed;
      },
      close: () => client.close(),
    };
  } catch (error) {
    client.close();
    const { message } = error as Error;
    if ((replyOf(error) ?? 0) >= 500)
      throw new LoginFailure(`Cannot log in to ${address}: ${message}`, error);
    if (/certificate/i.test(message)) {
      const advice = 'To trust it, name it in the trustStore of sslContextParameters.';
      throw new LoginFailure(`Cannot log in to ${address}: ${message}. ${advice}`, error);
    }
    const reason = timedOut ? `it has not answered for ${connectTimeout} ms` : message;
    throw new ConnectionFailure(`No connection to ${address}: ${reason}`, error);
  } finally {
    clearTimeout(timer);
  }
}
