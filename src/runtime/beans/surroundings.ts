import path from 'node:path';
import type { Bean, Context, RouteContext } from '../../core/context.js';
import type { Placeholders } from '../../dsl/placeholders.js';
import type { Modules } from '../modules/modules.js';
import type { BeanScope } from './bean-scope.js';

/** What the loader gives the beans of one load. */
export interface Surroundings {
  readonly modules: Modules;
  /** Objects that a program has made itself, by name. */
  readonly given: ReadonlyMap<string, Bean>;
  /** A context outside any route, in which a bean's script compiles. */
  scriptContext(placeholders: Placeholders): RouteContext;
}

const KEY = 'bean surroundings';

export function provideSurroundings(context: Context, surroundings: Surroundings): void {
  context.local(KEY, () => surroundings);
}

export function surroundingsOf(context: Context): Surroundings {
  return context.local<Surroundings>(KEY, () => {
    throw new Error('The loader has not provided for beans.');
  });
}

/** Where a module is looked for by its name. A name that came from a message finds only the given ones. */
export function foldersNear({ at, application, frame }: BeanScope): string[] {
  if (frame.load.parent) return [];
  const beside = at.file.path === undefined ? [] : [path.dirname(at.file.path)];
  return [...new Set([...beside, application.folder])];
}
