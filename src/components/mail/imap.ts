import type { ImapFlow, SearchObject } from 'imapflow';
import { JavaException, toException } from '../../core/java/exceptions.js';
import type { ReadingOptions } from './options.js';
import type { Search } from './search.js';
import { mailFailure, type MailServer } from './server.js';
import type { Disposal, Listed, MailStore } from './store.js';

// Servers limit the length of a command.
const IDS_PER_COMMAND = 500;
const STARTTLS = { none: false, tls: undefined, starttls: true, starttlsIfOffered: undefined };

interface Session {
  readonly client: ImapFlow;
  /** The folder's UIDVALIDITY. If it changes, the old numbers mean other mails. */
  readonly generation: string;
}

export class ImapStore implements MailStore {
  readonly searches = true;
  private session: Session | undefined;

  constructor(
    private readonly Client: typeof ImapFlow,
    private readonly server: MailServer,
    private readonly options: ReadingOptions,
    private readonly search: Search,
  ) {}

  list(): Promise<Listed[]> {
    return this.using(async ({ client, generation }) => {
      await client.noop();
      const uids = await client.search(queryOf(this.search), { uid: true });
      if (!uids) throw mailFailure('The search of the folder failed.');
      const wanted = { size: true, internalDate: true, envelope: this.search.hasDates };
      const listed: Listed[] = [];
      uids.sort((a, b) => a - b);
      for (let start = 0; start < uids.length; start += IDS_PER_COMMAND) {
        const range = uids.slice(start, start + IDS_PER_COMMAND).join(',');
        for (const mail of await client.fetchAll(range, wanted, { uid: true }))
          if (this.search.isInTime(dateOf(mail.envelope?.date), dateOf(mail.internalDate)))
            listed.push({ id: `${generation}-${mail.uid}`, size: mail.size ?? 0 });
      }
      return listed;
    });
  }

  download(id: string): Promise<Buffer | undefined> {
    return this.withMail(id, async (client, uid) => {
      const mail = await client.fetchOne(uid, { source: true, flags: true }, { uid: true });
      if (!mail || mail.flags?.has('\\Deleted')) return undefined;
      return this.search.unseen && mail.flags?.has('\\Seen') ? undefined : mail.source;
    });
  }

  async dispose(id: string, { deletes, copyTo, moveTo }: Disposal): Promise<void> {
    await this.withMail(id, async (client, uid) => {
      const byUid = { uid: true };
      async function put(folder: string, how: 'messageCopy' | 'messageMove'): Promise<void> {
        if (await client[how](uid, folder, byUid)) return;
        await client.mailboxCreate(folder);
        insist(await client[how](uid, folder, byUid), `put the mail into ${folder}`);
      }
      if (copyTo) await put(copyTo, 'messageCopy');
      if (deletes && !moveTo) insist(await client.messageDelete(uid, byUid), 'delete the mail');
      else insist(await client.messageFlagsAdd(uid, ['\\Seen'], byUid), 'mark the mail as read');
      if (moveTo) await put(moveTo, 'messageMove');
    });
  }

  async rest(): Promise<void> {
    if (this.options.disconnect) await this.close();
  }

  async close(): Promise<void> {
    const client = this.session?.client;
    this.session = undefined;
    if (client?.usable) await client.logout().catch(() => undefined);
    client?.close();
  }

  private withMail<T>(
    id: string,
    work: (client: ImapFlow, uid: string) => Promise<T>,
  ): Promise<T | undefined> {
    const [listedIn, uid = ''] = id.split('-');
    return this.using(async ({ client, generation }) =>
      generation === listedIn ? work(client, uid) : undefined,
    );
  }

  private async using<T>(work: (session: Session) => Promise<T>): Promise<T> {
    try {
      if (!this.session?.client.usable) this.session = await this.connect();
      return await work(this.session);
    } catch (error) {
      this.session?.client.close();
      this.session = undefined;
      throw explained(error);
    }
  }

  private async connect(): Promise<Session> {
    const { address, login, usesToken, security, tls, connectTimeout, timeout } = this.server;
    const client = new this.Client({
      host: address.host,
      port: address.port,
      secure: security === 'tls',
      doSTARTTLS: STARTTLS[security],
      tls,
      auth: login && { user: login.user, [usesToken ? 'accessToken' : 'pass']: login.password },
      logger: false,
      disableAutoIdle: true,
      connectionTimeout: connectTimeout,
      greetingTimeout: connectTimeout,
      socketTimeout: timeout,
    });
    // The command under way fails too, and an idle connection is replaced at its next use.
    client.on('error', () => undefined);
    try {
      await client.connect();
      const { uidValidity } = await client.mailboxOpen(this.options.folderName);
      return { client, generation: `${uidValidity}` };
    } catch (error) {
      client.close();
      throw error;
    }
  }
}

const dateOf = (value: Date | string | undefined): Date | undefined =>
  value === undefined ? undefined : new Date(value);

function queryOf({ terms, unseen }: Search): SearchObject {
  const query: SearchObject = { deleted: false };
  if (unseen) query.seen = false;
  for (const key of ['subject', 'body', 'from', 'to'] as const)
    if (terms[key]) query[key] = terms[key];
  if (terms.subjectOrBody)
    query.or = [{ subject: terms.subjectOrBody }, { body: terms.subjectOrBody }];
  return query;
}

function insist(result: unknown, action: string): void {
  if (!result) throw mailFailure(`The server did not ${action}.`);
}

function explained(thrown: unknown): Error {
  if (thrown instanceof JavaException) return thrown;
  const error: Error & { responseText?: string; authenticationFailed?: boolean } =
    toException(thrown);
  const cause = error.responseText ?? error.message;
  return error.authenticationFailed
    ? mailFailure(`The login was refused: ${cause}`, 'AuthenticationFailedException')
    : mailFailure(cause, 'MessagingException', error);
}
