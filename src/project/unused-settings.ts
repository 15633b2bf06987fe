import type { Diagnostic } from '../core/problems.js';
import { type Position, SourceFile } from '../core/source.js';
import { didYouMean, looseName } from '../core/suggest.js';
import type { Project } from './project.js';

// Masking is on already, and the server starts whenever a route needs it.
const SO_ALREADY = /^camel\.(main\.logmask|server\.enabled)=true$/;

/** Families of Camel's that change what routes do, and of which camelts reads none. */
const UNREAD =
  /^camel\.(dataformat|language|global-?options|route-?controller|route-?template|springboot|vault|lra|startupcondition)[.[]/i;

/** A setting that nothing asked for must not pass for one that works. */
export async function unusedSettings(project: Project): Promise<Diagnostic[]> {
  const { properties } = project;
  const unasked = [...properties.names()].filter(
    (key) => /^camel(ts)?\./.test(key) && !properties.wasAskedFor(key),
  );
  const own = unasked.filter((key) => key.startsWith('camelts.limits.'));
  const groups = properties.wasAskedFor('camel.server.port')
    ? /^camel\.(main|server)\./
    : /^camel\.main\./;
  const ofCamel = unasked.flatMap((key) => {
    const entry = project.propertyEntries.get(key);
    if (!entry || !(groups.test(key) || UNREAD.test(key)) || key === 'camel.main.profile')
      return [];
    if (SO_ALREADY.test(looseName(`${key}=${entry.value}`))) return [];
    return [warning(`${key} has no effect here.`, entry.at)];
  });
  return own.length === 0 ? ofCamel : [...ofCamel, ...(await unknownLimits(own, project))];
}

/** A limit is read only by the routes that it concerns, so its name is looked up in a list. */
async function unknownLimits(keys: readonly string[], project: Project): Promise<Diagnostic[]> {
  const { LIMIT_NAMES: names } = await import('./limit-names.js');
  const known = new Set(names.map(looseName));
  return keys.flatMap((key) => {
    const name = key.slice('camelts.limits.'.length);
    if (known.has(looseName(name))) return [];
    const flag = { file: new SourceFile('properties', key), offset: 0, length: key.length };
    const at = project.propertyEntries.get(key)?.at ?? flag;
    return [warning(`There is no limit "${name}".${didYouMean(name, names)}`, at)];
  });
}

function warning(message: string, at: Position): Diagnostic {
  return { severity: 'warning', code: 'no-effect', message, at };
}
