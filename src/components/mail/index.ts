import { type ComponentDefinition, defineComponent } from '../../core/definitions.js';
import { READING, SENDING } from './options.js';
import { mailConsumer, mailPoller } from './reading.js';
import { smtpProducer } from './smtp.js';

const LOGIN = 'username=orders&password={{mail.password:change-me}}';

const sending = (name: string, summary: string): ComponentDefinition<typeof SENDING> =>
  defineComponent({
    name,
    summary,
    example: `- to: ${name}://mail.example.com?${LOGIN}&to=sales@example.com&subject=Order`,
    path: 'host',
    remote: true,
    options: SENDING,
    producer: smtpProducer,
  });

const reading = (name: string, summary: string): ComponentDefinition<typeof READING> =>
  defineComponent({
    name,
    summary,
    example: `- from:
    uri: ${name}://mail.example.com?${LOGIN}&delete=true
    steps:
      - log: \${header.Subject}`,
    path: 'host',
    remote: true,
    options: READING,
    consumer: mailConsumer,
    poller: mailPoller,
  });

export const smtp = sending('smtp', 'Sends the message as a mail, with its attachments.');
export const smtps = sending('smtps', 'As smtp, over TLS.');
export const imap = reading('imap', 'Reads a mail folder, and marks each mail after its route.');
export const imaps = reading('imaps', 'As imap, over TLS.');
export const pop3 = reading('pop3', 'Reads a mailbox, and can delete each mail after its route.');
export const pop3s = reading('pop3s', 'As pop3, over TLS.');
