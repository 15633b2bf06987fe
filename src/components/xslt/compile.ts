import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Context } from '../../core/context.js';
import { boundedCache } from '../../core/java/bounded-cache.js';
import type { SourceFile } from '../../core/source.js';
import { faultAt, type Files } from '../../support/documents/files.js';
import { XmlInput } from '../../support/xml/input.js';
import { checkedFile } from '../../support/xml/xml-file.js';
import { digestOf, DiskCache, type Entry } from './disk-cache.js';
import type { Compiled, Saxon, SaxonError } from './saxon-types.js';
import { compileWith, linkParents, within } from './saxon.js';

// Compiling takes up to seconds, so a reload keeps what has not changed, as the disk does for a start.
const earlier = boundedCache<{ entry?: Entry }>();

// What these read while a stylesheet compiles, such as the time, is no part of its text.
const STATIC_EXPRESSION = /\b(?:use-when|static|_[a-z-]+)\s*=/;
const SURROUNDINGS =
  /\b(?:current-(?:date|time)|environment-variable|random-number|(?:doc|text)-available)/;

const JAVA_PREFIX =
  /xmlns:([\w.-]+)\s*=\s*["'](?:java:|xalan:\/\/|http:\/\/xml\.apache\.org\/(?:xalan|xslt)\/java)/g;

const XALAN_PREFIX = /xmlns:([\w.-]+)\s*=\s*["']http:\/\/xml\.apache\.org\/(?:xalan|xslt)["']/;

export const locationOf = (url: string): string =>
  url.startsWith('file:/') ? fileURLToPath(url) : url;

function refuseJava(file: SourceFile): void {
  for (const [, prefix = ''] of file.text.matchAll(JAVA_PREFIX)) {
    const call = new RegExp(`\\b${prefix.replaceAll('.', '\\.')}:[\\w.-]+\\s*\\(`).exec(file.text);
    if (!call) continue;
    const { line, column } = file.locate(call.index);
    const message = `${call[0]}) calls Java. Use a function of XSLT 3.0, or pass the value in a header.`;
    throw faultAt(file, message, line, column, 'needs-java');
  }
}

/** Xalan's `nodeset` makes nodes of a variable's content, which they already are here. */
function withoutNodeSetCalls(text: string): string {
  const prefix = XALAN_PREFIX.exec(text)?.[1]?.replaceAll('.', '\\.');
  if (prefix === undefined) return text;
  return text.replace(new RegExp(`(?<![\\w.-])${prefix}:nodeset(?=\\s*\\()`, 'g'), '');
}

/** Saxon names the line of a faulty XPath. Any other fault is sought by the names in its message. */
function placed({ message }: SaxonError, files: [SourceFile, ...SourceFile[]]): Error {
  const [place = '', line, module = ''] = / on line (\d+) in (\S+)/.exec(message) ?? [];
  const reason = `Faulty stylesheet: ${message.replace(place, '').replace(/\s+/g, ' ')}`;
  const named = files.find(({ name }) => path.basename(name) === path.basename(module));
  if (named) return faultAt(named, reason, Number(line));
  const quoted = Array.from(message.matchAll(/(?:Q\{[^}]*\}|['"@])([\w.:-]+)/g), ([, name]) => [
    `"${name}"`,
    ` ${name}=`,
  ]);
  const elements = (message.match(/xsl:[\w-]+/g) ?? []).map((name) => `<${name}`);
  for (const clue of [...quoted.flat(), ...elements]) {
    const file = files.find(({ text }) => text.includes(clue));
    if (file) return faultAt(file, reason, file.locate(file.text.indexOf(clue)).line);
  }
  return faultAt(files[0], reason);
}

export function compileStylesheet(
  saxon: Saxon,
  main: SourceFile,
  files: Files,
  context: Context,
): Compiled {
  const url = pathToFileURL(main.path ?? path.join(context.application.folder, main.name)).href;
  const key = `${saxon.getProcessorInfo().productVersion}\n${url}\n${main.text}`;
  const memory = earlier(key, () => ({}));
  // A template from a header has no file, and callers must not be able to fill the disk.
  const disk = main.path === undefined ? undefined : DiskCache.of(context);
  const known = memory.entry ?? disk?.read(key);
  if (known && isCurrent(known, main, files)) {
    if (!memory.entry) linkParents(known.compiled);
    return (memory.entry = known).compiled;
  }
  const { compiled, includes } = compileAfresh(saxon, url, main, files, context);
  memory.entry = {
    compiled,
    includes: Array.from(includes, ([location, { text }]) => [location, digestOf(text)]),
  };
  const whole = [main, ...includes.values()].map(({ text }) => text).join();
  if (!STATIC_EXPRESSION.test(whole) || !SURROUNDINGS.test(whole)) disk?.write(key, memory.entry);
  return compiled;
}

function isCurrent({ includes }: Entry, main: SourceFile, files: Files): boolean {
  try {
    return includes.every(
      ([location, digest]) => digestOf(files.read(location, main).text) === digest,
    );
  } catch {
    // A file that is gone may no longer be included.
    return false;
  }
}

function compileAfresh(
  saxon: Saxon,
  url: string,
  main: SourceFile,
  files: Files,
  context: Context,
): { compiled: Compiled; includes: Map<string, SourceFile> } {
  const includes = new Map<string, SourceFile>();
  const textOf = (file: SourceFile): string => {
    refuseJava(file);
    return withoutNodeSetCalls(checkedFile(file, XmlInput.of(context)));
  };
  const text = textOf(main);
  // Saxon words anew whatever is thrown through it.
  let fault: Error | undefined;
  const read = (asked: string): string => {
    const location = locationOf(asked);
    const name = path.basename(location);
    try {
      const from = [main, ...includes.values()].findLast((file) => file.text.includes(name));
      const file = files.read(location, from);
      includes.set(location, file);
      return textOf(file);
    } catch (error) {
      throw (fault ??= error as Error);
    }
  };
  const print = (message: string): void => context.log.write('debug', message);
  try {
    const compiled = within({ read, print, plainNumbers: false }, () =>
      compileWith(saxon, text, url),
    );
    return { compiled, includes };
  } catch (error) {
    throw fault ?? placed(error as SaxonError, [main, ...includes.values()]);
  }
}
