import { toText } from '../../../core/convert.js';
import type { Exchange } from '../../../core/exchange.js';
import { didYouMean } from '../../../core/suggest.js';
import type { FunctionTable } from '../compiler.js';
import { keyed } from './declare.js';

type Read<T = unknown> = (exchange: Exchange) => T;

function header(name: string): Read {
  const key = name.toLowerCase();
  return (exchange) => exchange.headers.getByKey(key) ?? null;
}

const nameHeader = header('CamelFileName');
const onlyNameHeader = header('CamelFileNameOnly');

const folderEnd = (path: string): number =>
  Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1;

const name: Read<string | null> = (exchange) => toText(nameHeader(exchange));

const onlyName: Read<string | null> = (exchange) => {
  const path = toText(onlyNameHeader(exchange) ?? nameHeader(exchange));
  return path?.slice(folderEnd(path)) ?? null;
};

/** An extension starts at the first dot of the name, or with `single` at the last. */
function dotIn(path: string, single: boolean): number {
  const start = folderEnd(path);
  const dot = single ? path.lastIndexOf('.') : path.indexOf('.', start);
  return dot < start ? -1 : dot;
}

function extension(single: boolean): Read {
  return (exchange) => {
    const path = name(exchange) ?? '';
    const dot = dotIn(path, single);
    return dot < 0 ? null : path.slice(dot + 1);
  };
}

function withoutExtension(read: Read<string | null>, single: boolean): Read {
  return (exchange) => {
    const path = read(exchange);
    const dot = dotIn(path ?? '', single);
    return path !== null && dot > 0 ? path.slice(0, dot) : path;
  };
}

const FIELDS = new Map<string, Read>([
  ['name', name],
  ['name.ext', extension(false)],
  ['name.ext.single', extension(true)],
  ['name.noext', withoutExtension(name, false)],
  ['name.noext.single', withoutExtension(name, true)],
  ['onlyname', onlyName],
  ['onlyname.noext', withoutExtension(onlyName, false)],
  ['onlyname.noext.single', withoutExtension(onlyName, true)],
  ['ext', extension(false)],
  ['parent', header('CamelFileParent')],
  ['path', header('CamelFilePath')],
  ['absolute', header('CamelFileAbsolute')],
  ['absolute.path', header('CamelFileAbsolutePath')],
  ['length', header('CamelFileLength')],
  ['size', header('CamelFileLength')],
  ['modified', header('CamelFileLastModified')],
]);

export const FILE_FUNCTIONS: FunctionTable = {
  file: keyed('file:name', (field) => {
    const read = FIELDS.get(field.text);
    if (read) return read;
    throw field.fault(`A file has no "${field.text}".${didYouMean(field.text, FIELDS.keys())}`);
  }),
};
