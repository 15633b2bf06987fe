import type { Methods } from '../runtime/signatures.js';
import { failure, Instance } from '../runtime/values.js';

type Uri = Instance<string>;

// The parts of RFC 3986. The URL class would not do: it normalises, and takes what Java refuses.
const PARTS =
  /^(?:(?<scheme>[a-z][a-z\d+.-]*):)?(?:\/\/(?<authority>[^/?#]*))?(?<path>[^?#]*)(?:\?(?<query>[^#]*))?(?:#(?<fragment>.*))?$/i;
const SERVER = /^(?:(?<userInfo>[^@]*)@)?(?<host>[a-z\d.-]+|\[[\da-f:.]+\])(?::(?<port>\d*))?$/i;
const ILLEGAL = /[\s\p{Cc}"<>\\^`{|}]|%(?![\da-f]{2})|#[^#]*#/iu;

function partOf({ state }: Uri, name: string): string | undefined {
  const parts = PARTS.exec(state)?.groups ?? {};
  const { scheme, authority, path } = parts;
  const isOpaque = scheme !== undefined && authority === undefined && !path?.startsWith('/');
  if (isOpaque && name !== 'scheme' && name !== 'fragment') return undefined;
  return name === 'authority'
    ? authority || undefined
    : (parts[name] ?? SERVER.exec(authority ?? '')?.groups?.[name]);
}

function parseUri(text: string, className = 'java.net.URISyntaxException'): Uri {
  const at = text.search(ILLEGAL);
  if (at >= 0) throw failure(className, `Illegal character at index ${at}: ${text}`);
  const { scheme, path = '' } = PARTS.exec(text)?.groups ?? {};
  const isCutShort = /^([^/:]+:|([^/:]+:)?\/\/)$/.test(text);
  if (isCutShort || /[[\]]/.test(path) || (scheme === undefined && /^[^/]*:/.test(path)))
    throw failure(className, `Malformed URI: ${text}`);
  return new Instance('uri', 'java.net.URI', text);
}

const unescaped = (text: string | undefined): string | undefined =>
  text?.replace(/(?:%..)+/g, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());

const escapedParts = ['Authority', 'UserInfo', 'Path', 'Query', 'Fragment'].flatMap((title) => {
  const name = title.charAt(0).toLowerCase() + title.slice(1);
  return Object.entries<Methods<Uri>[string]>({
    [`getRaw${title}()`]: (uri) => partOf(uri, name),
    [`get${title}()`]: (uri) => unescaped(partOf(uri, name)),
  });
});

export const uriMethods: Methods<Uri> = {
  ...Object.fromEntries(escapedParts),
  'getScheme()': (uri) => partOf(uri, 'scheme'),
  'getHost()': (uri) => partOf(uri, 'host'),
  'getPort()': (uri) => Number(partOf(uri, 'port') || -1),
  'isAbsolute()': (uri) => partOf(uri, 'scheme') !== undefined,
};

export const uriStatics: Methods<null> = {
  'new(text)': (_, text: string) => parseUri(text),
  'create(text)': (_, text: string) => parseUri(text, 'IllegalArgumentException'),
};

export const toUriMethods: Methods<string> = { 'toURI()': (text) => parseUri(text) };
