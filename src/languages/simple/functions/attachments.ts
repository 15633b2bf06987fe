import { isBinary, toBytes, toText } from '../../../core/convert.js';
import type { Exchange } from '../../../core/exchange.js';
import type { Expression } from '../../../core/processor.js';
import { StreamBody } from '../../../core/stream-body.js';
import {
  type Attachment,
  ATTACHMENTS,
  attachmentsOf,
} from '../../../support/bodies/attachments.js';
import { contentTypeOf } from '../../../support/bodies/content-types.js';
import { converterNamed } from '../coercion.js';
import type { Compiler, FunctionTable, SimpleFunction } from '../compiler.js';
import { compilePath } from '../ognl.js';
import type { Span } from '../span.js';
import { combine, constant, map } from '../terms.js';
import { plain, subject } from './declare.js';

/** An attachment's XML is `text/xml`, unlike a file's. */
const mediaTypeOf = (name: string): string | undefined =>
  contentTypeOf(name)?.replace('application/xml', 'text/xml');

/** By its key, its file name or its position. */
function attachment(compiler: Compiler, key: Span): Expression<Attachment | null> {
  return map(compiler.text(key), (wanted, exchange) => {
    const all = attachmentsOf(exchange);
    const list = [...all.values()];
    const byPosition = /^\d+$/.test(wanted) ? list[Number(wanted)] : undefined;
    return all.get(wanted) ?? list.find(({ name }) => name === wanted) ?? byPosition ?? null;
  });
}

function content(usage: string, arity: number, convert?: typeof toText): SimpleFunction {
  return {
    usage,
    arity: [arity, arity],
    compile({ compiler, args: [, type] }, key) {
      const value = map(attachment(compiler, key), (found) => found?.content ?? null);
      const converter = type ? converterNamed(type) : convert;
      return converter ? map(value, converter) : value;
    },
  };
}

const header: SimpleFunction = {
  usage: 'attachmentHeaderAs(key,name,type)',
  arity: [2, 3],
  compile({ compiler, args: [, , type] }, key, name) {
    const value = combine([attachment(compiler, key), compiler.text(name)], ([found, wanted]) => {
      const entry = Object.entries({
        'content-type': found?.contentType,
        ...(found as { headers?: object } | null)?.headers,
      }).find(([written]) => written.toLowerCase() === wanted.toLowerCase());
      return entry?.[1] ?? null;
    });
    return type ? map(value, converterNamed(type)) : value;
  },
};

// Copies of an exchange share the map, so a change makes a new one.
function setAttachment(exchange: Exchange, name: string, value: unknown): null {
  const all = new Map(attachmentsOf(exchange));
  const bytes = value instanceof StreamBody ? value : toBytes(value, exchange);
  if (bytes === null) all.delete(name);
  else {
    const contentType =
      mediaTypeOf(name) ?? (isBinary(value) ? 'application/octet-stream' : 'text/plain');
    const size = bytes instanceof StreamBody ? bytes.size : bytes.length;
    all.set(name, { name, contentType, size, content: bytes });
  }
  exchange.properties.set(ATTACHMENTS, all);
  return null;
}

function newContent(compiler: Compiler, value: Span | undefined): Expression {
  const location = value?.unquote();
  if (value?.text === 'null') return constant(null);
  if (!location?.text.startsWith('resource:')) return subject(compiler, value);
  if (location.text.includes('${'))
    throw location.fault(
      'A message cannot choose the file. Read it with pollEnrich first.',
      'unsupported',
    );
  return constant(compiler.route.resource(location.text, location.place).bytes);
}

const READERS: FunctionTable = {
  Content: content('attachmentContent(key)', 1),
  ContentAs: content('attachmentContentAs(key,type)', 2),
  ContentAsText: content('attachmentContentAsText(key)', 1, toText),
  Header: header,
  HeaderAs: header,
};

export const ATTACHMENT_FUNCTIONS: FunctionTable = {
  // Camel's manual has these in the singular, and its catalogue in the plural.
  ...Object.fromEntries(
    Object.entries(READERS).flatMap(([name, reader]) => [
      [`attachment${name}`, reader],
      [`attachments${name}`, reader],
    ]),
  ),
  attachment: {
    usage: 'attachment[key]',
    compile({ compiler, inner, span }) {
      const key = inner.match(
        /\[(.+?)\](?=$|\??\.)|[.:](.+?)(?=$|\??\.(?:name|contentType|content|get[A-Z]\w*)\b)/y,
      );
      const length = (key?.[1] ?? key?.[2])?.length;
      if (!key || !length) throw span.fault('Write ${attachment[key]}.');
      return compilePath(
        compiler,
        attachment(compiler, inner.slice(1, 1 + length)),
        inner.slice(key[0].length),
      );
    },
  },
  attachments: plain('attachments', attachmentsOf),
  attachmentsKeys: plain('attachmentsKeys', (exchange) => new Set(attachmentsOf(exchange).keys())),
  attachmentsSize: plain('attachmentsSize', (exchange) => attachmentsOf(exchange).size),
  clearAttachments: plain('clearAttachments', (exchange) => {
    exchange.properties.delete(ATTACHMENTS);
    return null;
  }),
  setAttachment: {
    usage: 'setAttachment(key,exp)',
    arity: [1, 2],
    greedy: true,
    compile: ({ compiler, args }, key) =>
      combine([compiler.text(key), newContent(compiler, args[1])], ([name, value], exchange) =>
        setAttachment(exchange, name, value),
      ),
  },
};
