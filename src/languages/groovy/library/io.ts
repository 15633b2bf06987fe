import { decode } from '../../../core/charsets.js';
import { linesOf } from '../../../core/java/string-methods.js';
import { writeLog } from '../../../support/scripts/host.js';
import { print } from '../runtime/basics.js';
import { newInputStream } from '../runtime/input-streams.js';
import type { Methods, ScriptClass } from '../runtime/signatures.js';
import { Stream } from '../runtime/streams.js';
import { type Closure, Instance, StringBuilder } from '../runtime/values.js';
import { eachLine, format } from './strings.js';

/* Readers, writers and streams in memory. An InputStream is bytes that also serve as text. */

export type Reader = Instance<{ readonly text: string; at: number }>;

export const newReader = (text: string): Reader =>
  new Instance('reader', 'java.io.BufferedReader', { text, at: 0 });

/** What has not been read yet. */
export function drain({ state }: Reader): string {
  const rest = state.text.slice(state.at);
  state.at = state.text.length;
  return rest;
}

const LINE = /([^\r\n]*)(?:\r\n?|\n|$)/y;

function readLine({ state }: Reader): string | null {
  if (state.at >= state.text.length) return null;
  LINE.lastIndex = state.at;
  const [whole = '', line = ''] = LINE.exec(state.text) ?? [];
  state.at += whole.length;
  return line;
}

export const closingMethods: Methods<unknown> = {
  'close|flush()': () => null,
  'withCloseable(closure)': (resource, closure: Closure) => closure.call(resource),
};

export const readerMethods: Methods<Reader> = {
  'readLine()': readLine,
  'getText()': drain,
  'readLines()': (reader) => linesOf(drain(reader)),
  'lines()': (reader) => new Stream(linesOf(drain(reader))),
  'eachLine(closure)': (reader, closure: Closure) => eachLine(drain(reader), 1, closure),
};

/** `System.out`, whose methods are also a script's own functions. */
export const CONSOLE = new Instance('console', 'java.io.PrintStream', undefined);

export const consoleMethods: Methods<unknown> = {
  'print|println(any?)'(_, value: unknown = '') {
    writeLog(this, 'info', print(value), []);
  },
  'printf(text any*)'(_, template: string, ...values: unknown[]) {
    writeLog(this, 'info', format(template, values).trimEnd(), []);
  },
};

export const IO_CLASSES: [string, ScriptClass][] = [
  ['java.io.Reader', {}],
  ['java.io.Writer', {}],
  ['java.io.StringReader', { statics: { 'new(text)': (_, text: string) => newReader(text) } }],
  ['java.io.BufferedReader', { statics: { 'new(reader)': (_, reader: Reader) => reader } }],
  [
    'java.io.InputStreamReader',
    {
      statics: {
        'new(bytes any?)': (_, bytes: Buffer, charset: unknown = 'UTF-8') =>
          newReader(decode(bytes, print(charset))),
      },
    },
  ],
  [
    'java.io.ByteArrayInputStream',
    { statics: { 'new(bytes)': (_, bytes: Buffer) => newInputStream(bytes) } },
  ],
  [
    'java.io.StringWriter',
    { statics: { 'new()': () => new StringBuilder('', 'java.io.StringWriter') } },
  ],
];
