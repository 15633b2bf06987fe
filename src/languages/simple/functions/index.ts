import type { SimpleFunction } from '../compiler.js';
import { ATTACHMENT_FUNCTIONS } from './attachments.js';
import { COLLECTION_FUNCTIONS } from './collections.js';
import { BEAN_FUNCTIONS } from './custom.js';
import { DATE_FUNCTIONS } from './dates.js';
import { refused } from './declare.js';
import { DOCUMENT_FUNCTIONS } from './documents.js';
import { ENVIRONMENT_FUNCTIONS } from './environment.js';
import { FILE_FUNCTIONS } from './files.js';
import { HTML_FUNCTIONS } from './html.js';
import { LOGIC_FUNCTIONS } from './logic.js';
import { MESSAGE_FUNCTIONS } from './message.js';
import { NAMED_VALUE_FUNCTIONS } from './named-values.js';
import { NUMBER_FUNCTIONS } from './numbers.js';
import { TEXT_FUNCTIONS } from './text.js';

export const FUNCTIONS: ReadonlyMap<string, SimpleFunction> = new Map(
  Object.entries({
    ...MESSAGE_FUNCTIONS,
    ...NAMED_VALUE_FUNCTIONS,
    ...TEXT_FUNCTIONS,
    ...NUMBER_FUNCTIONS,
    ...COLLECTION_FUNCTIONS,
    ...LOGIC_FUNCTIONS,
    ...DATE_FUNCTIONS,
    ...FILE_FUNCTIONS,
    ...ENVIRONMENT_FUNCTIONS,
    ...DOCUMENT_FUNCTIONS,
    ...BEAN_FUNCTIONS,
    ...ATTACHMENT_FUNCTIONS,
    ...HTML_FUNCTIONS,
    a2a: refused(
      'a2a:text',
      'unsupported',
      'camelts has no A2A component, and so none of its functions.',
    ),
  }),
);
