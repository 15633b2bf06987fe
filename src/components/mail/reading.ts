import type { Consumer, Poller } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { repositoryKeys } from '../../state/repositories/idempotent-repository.js';
import { markBatch } from '../../support/polling/exchanges.js';
import { pollUntil, scheduledPoll } from '../../support/polling/scheduled-poll.js';
import { ImapStore } from './imap.js';
import { Inbox, type InboxParts } from './inbox.js';
import { mailReader } from './incoming.js';
import { mailSize } from './limits.js';
import type { ReadingOptions } from './options.js';
import { Pop3Store } from './pop3.js';
import { searchOf } from './search.js';
import { serverOf } from './server.js';

const POLLER_INTERVAL_MS = 1000;

export async function mailConsumer(
  options: ReadingOptions,
  endpoint: EndpointContext,
): Promise<Consumer> {
  const parts = await partsOf(options, endpoint);
  const inbox = new Inbox(options, parts);
  const most = Math.min(
    options.fetchSize < 0 ? Infinity : options.fetchSize,
    options.maxMessagesPerPoll > 0 ? options.maxMessagesPerPoll : Infinity,
  );
  return scheduledPoll(options, endpoint, {
    subject: parts.subject,
    async poll(intake, signal) {
      const listed = await inbox.list();
      let count = 0;
      for (const mail of listed) {
        if (signal.aborted || count >= most) break;
        const exchange = await inbox.take(mail, intake);
        if (!exchange) continue;
        markBatch(exchange, count++, Math.min(listed.length, most));
        await intake.dispatch(exchange);
      }
      await inbox.rest();
      return count;
    },
    stop: () => inbox.stop(),
  });
}

export async function mailPoller(
  options: ReadingOptions,
  endpoint: EndpointContext,
): Promise<Poller> {
  const inbox = new Inbox(options, await partsOf(options, endpoint));
  endpoint.own(inbox);
  const interval = Math.min(options.delay, POLLER_INTERVAL_MS);
  return (timeout) =>
    pollUntil({ timeout, interval }, endpoint.application.stopping, async () => {
      for (const mail of await inbox.list()) {
        const exchange = await inbox.take(mail);
        if (!exchange) continue;
        // The first completion runs last, after the mail has been disposed of.
        exchange.completions?.unshift(() => inbox.rest());
        return exchange;
      }
      await inbox.rest();
      return undefined;
    });
}

async function partsOf(options: ReadingOptions, endpoint: EndpointContext): Promise<InboxParts> {
  const isImap = endpoint.scheme.startsWith('imap');
  const server = await serverOf(options, endpoint);
  if (!server.login)
    throw new LoadError('missing-option', 'Reading mail needs a username and a password.');
  checkOptions(options, endpoint, isImap);
  const search = await searchOf(options, endpoint);
  const sizeLimit = endpoint.setting(mailSize);
  const imap = isImap && (await endpoint.package<typeof import('imapflow')>('imapflow'));
  const repository = options.idempotentRepository;
  return {
    subject: `${server.subject}/${options.folderName} of ${server.login.user}`,
    store: imap
      ? new ImapStore(imap.ImapFlow, server, options, search)
      : new Pop3Store(server, search.unseen, sizeLimit),
    read: await mailReader(options, endpoint),
    search,
    keys:
      repository === undefined
        ? undefined
        : await repositoryKeys(repository, endpoint, { option: 'idempotentRepository' }),
    sizeLimit,
    log: endpoint.log,
  };
}

function checkOptions(options: ReadingOptions, endpoint: EndpointContext, isImap: boolean): void {
  const hasFolder = options.folderName.toUpperCase() !== 'INBOX';
  if (!isImap && (hasFolder || options.copyTo || options.moveTo))
    throw new LoadError(
      'invalid-value',
      'POP3 has no folders. Use imap to read, copy or move there.',
    );
  if (!options.peek) {
    const message = 'A mail is marked as read only after its route completes.';
    endpoint.warn('no-effect', message, { option: 'peek' });
  }
  if (!options.decodeFilename) {
    const message = 'The names of attachments are always decoded.';
    endpoint.warn('no-effect', message, { option: 'decodeFilename' });
  }
}
