import fs from 'node:fs';
import path from 'node:path';
import { decodeDataFile } from '../../../core/charsets.js';
import type { RouteContext } from '../../../core/context.js';
import { illegalArgument } from '../../../core/java/exceptions.js';
import { LoadError } from '../../../core/problems.js';
import type { Expression } from '../../../core/processor.js';
import { noteAuthored } from '../../../support/expressions/authored-templates.js';
import type { SimpleFunction } from '../compiler.js';
import type { Span } from '../span.js';
import { constant, known, map } from '../terms.js';

function parseLocation(written: string): { name: string; optional: boolean } {
  const [, name = '', optional] =
    /^(?:classpath:)?(.*?)(?:\?optional=(true|false))?$/s.exec(written) ?? [];
  if (/^(\w+:|[/\\])|(^|[/\\])\.\.([/\\]|$)|\0/.test(name))
    throw illegalArgument("load reads only files within the application's folder.");
  return { name, optional: optional === 'true' };
}

function fixedFile(route: RouteContext, written: string, span: Span): string | null {
  const { name, optional } = span.checked(() => parseLocation(written));
  try {
    return noteAuthored(route, route.resource(`classpath:${name}`, span.place).text);
  } catch (error) {
    if (optional && error instanceof LoadError && error.code === 'unresolved') return null;
    throw error;
  }
}

function computedFile(route: RouteContext, location: Expression<string>, span: Span): Expression {
  const { folder } = route.application;
  const folders = [folder, path.dirname(route.at.file.path ?? path.join(folder, 'route'))];
  // Unless the route names a folder, the message could pick a file that another message wrote.
  const isAuthored = /^[^$]*\w\//.test(span.text);
  return map(location, (written) => {
    const { name, optional } = parseLocation(written);
    const file = folders
      .map((start) => path.join(start, name))
      .find((candidate) => fs.statSync(candidate, { throwIfNoEntry: false })?.isFile());
    if (file === undefined && optional) return null;
    if (file === undefined) throw illegalArgument(`Cannot find the file ${name}`);
    const text = decodeDataFile(fs.readFileSync(file), (complaint) =>
      illegalArgument(`${name} ${complaint}`),
    );
    return isAuthored ? noteAuthored(route, text) : text;
  });
}

export const load: SimpleFunction = {
  usage: 'load(file)',
  arity: [1, 1],
  greedy: true,
  compile({ compiler }, file) {
    const location = compiler.text(file);
    const fixed = known(location);
    if (fixed) return constant(fixedFile(compiler.route, fixed.value, file));
    return computedFile(compiler.route, location, file);
  },
};
