import { defineSetting } from '../../core/definitions.js';
import { byteSize } from '../../core/options.js';

export const mailSize = defineSetting({
  key: 'camelts.limits.mailSize',
  summary: 'The size of a mail that imap or pop3 will download. A larger one stays on the server.',
  schema: byteSize()
    .min(1)
    .default(64 * 1024 * 1024),
});
