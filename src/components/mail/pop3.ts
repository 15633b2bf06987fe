import { Pop3Session } from './pop3-session.js';
import type { MailServer } from './server.js';
import type { Disposal, Listed, MailStore } from './store.js';

interface Maildrop {
  readonly session: Pop3Session;
  /** By the mail's lasting id. Its number holds for this session alone. */
  readonly mails: Map<string, { readonly number: string; readonly size: number }>;
}

/** POP3 has no flags, and deletes only at logout, so both are kept here until then. */
export class Pop3Store implements MailStore {
  readonly searches = false;
  private maildrop: Maildrop | undefined;
  private readonly seen = new Set<string>();
  private readonly toDelete = new Set<string>();

  constructor(
    private readonly server: MailServer,
    private readonly onlyUnseen: boolean,
    private readonly limit: number,
  ) {}

  list(): Promise<Listed[]> {
    return this.using(({ mails }) => {
      for (const id of this.seen) if (!mails.has(id)) this.seen.delete(id);
      return [...mails].filter(([id]) => !this.isDone(id)).map(([id, { size }]) => ({ id, size }));
    });
  }

  download(id: string): Promise<Buffer | undefined> {
    return this.using(({ session, mails }) => {
      const mail = mails.get(id);
      return mail && !this.isDone(id) ? session.fetch(`RETR ${mail.number}`) : undefined;
    });
  }

  dispose(id: string, { deletes }: Disposal): Promise<void> {
    if (deletes) this.toDelete.add(id);
    else if (this.onlyUnseen) this.seen.add(id);
    return Promise.resolve();
  }

  async rest(): Promise<void> {
    if (!this.maildrop?.session.isOpen && this.toDelete.size === 0) return;
    await this.using(async ({ session, mails }) => {
      for (const id of this.toDelete) {
        const mail = mails.get(id);
        if (mail) await session.run(`DELE ${mail.number}`);
      }
      await session.run('QUIT');
      this.toDelete.clear();
    });
    this.drop();
  }

  async close(): Promise<void> {
    // Mail that could not be deleted is delivered again by the next run.
    await this.rest().catch(() => undefined);
  }

  private isDone(id: string): boolean {
    return this.seen.has(id) || this.toDelete.has(id);
  }

  private drop(): void {
    this.maildrop?.session.destroy();
    this.maildrop = undefined;
  }

  private async using<T>(work: (maildrop: Maildrop) => T | Promise<T>): Promise<T> {
    try {
      if (!this.maildrop?.session.isOpen) {
        this.drop();
        const session = await Pop3Session.open(this.server, this.limit);
        this.maildrop = { session, mails: new Map() };
        const sizes = columns(await session.fetch('LIST'));
        for (const [number, id] of columns(await session.fetch('UIDL')))
          this.maildrop.mails.set(id, { number, size: Number(sizes.get(number) ?? 0) });
      }
      return await work(this.maildrop);
    } catch (error) {
      this.drop();
      throw error;
    }
  }
}

function columns(reply: Buffer): Map<string, string> {
  const rows = reply.toString().matchAll(/^(\d+) +(\S+)/gm);
  return new Map([...rows].map(([, number = '', value = '']) => [number, value]));
}
