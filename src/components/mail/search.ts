import * as z from 'zod';
import type { Context } from '../../core/context.js';
import { defineBeanType } from '../../core/definitions.js';
import { dateFormat } from '../../core/java/dates.js';
import { LoadError } from '../../core/problems.js';
import { parseDuration } from '../../core/units.js';

const holding = (place: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().describe(`Only mail with this text in its ${place}.`);
const moment = (words: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().describe(`Only mail ${words}: yyyy-MM-dd HH:mm:ss, now or now-24h.`);

export const SEARCH_TERM = z.object({
  unseen: z.boolean().optional().describe('Only unread mail, as by default with any search.'),
  subjectOrBody: holding('subject or body'),
  subject: holding('subject'),
  body: holding('body'),
  from: holding('sender'),
  to: holding('recipients'),
  fromSentDate: moment('sent since'),
  toSentDate: moment('sent until'),
  fromReceivedDate: moment('received since'),
  toReceivedDate: moment('received until'),
});

type Terms = z.output<typeof SEARCH_TERM>;

export const simpleSearchTerm = defineBeanType({
  name: 'org.apache.camel.component.mail.SimpleSearchTerm',
  summary: 'Chooses the mails that imap or pop3 takes.',
  options: SEARCH_TERM,
  create: (terms) => terms,
});

export interface Search {
  readonly terms: Terms;
  readonly unseen: boolean;
  readonly hasDates: boolean;
  isInTime(sent: Date | undefined, received: Date | undefined): boolean;
}

export interface Searchable {
  readonly subject: string;
  readonly body: string;
  readonly from: string;
  readonly to: string;
  readonly sent: Date | undefined;
}

export async function searchOf(
  options: { readonly unseen: boolean; readonly searchTerm?: string | undefined },
  context: Context,
): Promise<Search> {
  const written = Object.entries<unknown>(options)
    .filter(([name, value]) => name.startsWith('searchTerm.') && value !== undefined)
    .map(([name, value]) => [name.slice('searchTerm.'.length), value]);
  const terms = { ...(await beanTerms(options, context)), ...Object.fromEntries(written) } as Terms;
  const searches = options.searchTerm !== undefined || written.length > 0;
  const sent = period(terms.fromSentDate, terms.toSentDate);
  const received = period(terms.fromReceivedDate, terms.toReceivedDate);
  return {
    terms,
    unseen: searches ? (terms.unseen ?? true) : options.unseen,
    hasDates: sent !== undefined || received !== undefined,
    isInTime: (sentAt, receivedAt) => (sent?.(sentAt) ?? true) && (received?.(receivedAt) ?? true),
  };
}

async function beanTerms(
  { searchTerm }: { readonly searchTerm?: string | undefined },
  context: Context,
): Promise<Terms> {
  if (searchTerm === undefined) return {};
  const where = { option: 'searchTerm' };
  const bean = await context.bean(searchTerm, where);
  if (bean.className === simpleSearchTerm.name) return bean.value as Terms;
  throw new LoadError('invalid-value', `${searchTerm} is not a SimpleSearchTerm.`, where);
}

function period(from?: string, until?: string): ((date?: Date) => boolean) | undefined {
  if (from === undefined && until === undefined) return undefined;
  const start = from === undefined ? () => -Infinity : momentOf(from);
  const end = until === undefined ? () => Infinity : momentOf(until);
  return (date) => date !== undefined && +date >= start() && +date <= end();
}

function momentOf(text: string): () => number {
  // In a URI, the plus of now+1h arrives as a space.
  const relative = /^now(?:([-+ ])(.+))?$/.exec(text);
  const offset = relative && parseDuration(relative[2] ?? '0');
  if (typeof offset === 'number')
    return () => Date.now() + (relative?.[1] === '-' ? -offset : offset);
  try {
    const fixed = dateFormat('yyyy-MM-dd HH:mm:ss').parse(text).getTime();
    return () => fixed;
  } catch {
    const message = `A search date is yyyy-MM-dd HH:mm:ss, now or now-24h, not "${text}".`;
    throw new LoadError('invalid-value', message);
  }
}

/** For POP3, whose servers cannot search, and do not tell when a mail arrived. */
export function matches(search: Search, mail: Searchable): boolean {
  const { terms } = search;
  const holds = (text: string, wanted = ''): boolean =>
    text.toLowerCase().includes(wanted.toLowerCase());
  return (
    (['subject', 'body', 'from', 'to'] as const).every((key) => holds(mail[key], terms[key])) &&
    (holds(mail.subject, terms.subjectOrBody) || holds(mail.body, terms.subjectOrBody)) &&
    search.isInTime(mail.sent, mail.sent)
  );
}
