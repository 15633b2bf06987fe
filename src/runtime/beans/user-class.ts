import path from 'node:path';
import { simpleName } from '../../core/java/exceptions.js';
import type { Outline } from '../../core/outline.js';
import { LoadError, type Where } from '../../core/problems.js';
import type { SourceFile } from '../../core/source.js';
import { runnableModule } from '../modules/run-module.js';
import type { BeanScope } from './bean-scope.js';
import { foldersNear, surroundingsOf } from './surroundings.js';

/** The export of a module that stands for a Java class. */
export interface UserClass {
  readonly outline: Outline;
  readonly files: readonly SourceFile[];
  load(): Promise<unknown>;
}

/** Classes of these packages come from a library, so the user has no source to rewrite. */
const LIBRARY_PACKAGE =
  /^(javax?|jakarta|org\.(apache\.(?!camel\.(example|test|sample))|springframework|postgresql|eclipse|h2)|com\.(zaxxer|fasterxml|mysql|ibm|rabbitmq)|software\.amazon)/;

export function findUserClass(className: string, scope: BeanScope, where: Where = {}): UserClass {
  const { modules } = surroundingsOf(scope);
  const found = modules.find(className, foldersNear(scope));
  if (!found) throw missingClass(className, scope, where);
  const module = runnableModule(found.path, modules, scope);
  scope.frame.inputs?.push(found.path, found.name, module.version);
  const load = async (): Promise<unknown> => {
    const exported = await module.run();
    // A CommonJS module's default export is the module itself.
    return found.name === 'default' ? (exported.default ?? exported) : exported[found.name];
  };
  return { outline: found.outline, files: module.files, load };
}

function missingClass(className: string, scope: BeanScope, where: Where): LoadError {
  const name = simpleName(className).replace(/^.*\$/, '');
  const folders = foldersNear(scope);
  const existing = surroundingsOf(scope).modules.fileNamed(name, folders);
  if (existing) {
    const message = `${existing.name} does not export ${name}. Write "export class ${name}".`;
    return new LoadError('invalid-resource', message, where);
  }
  const file = path.join(folders[0] ?? scope.application.folder, `${name}.ts`);
  // Creating it reloads the routes.
  scope.frame.load.resourcePaths.add(file);
  const shown = path.relative(scope.application.folder, file);
  const code = /(Exception|Error)$/.test(name)
    ? `export class ${name} extends Error {}`
    : `export class ${name} { ${/Strategy$/.test(name) ? 'aggregate(oldExchange, newExchange)' : 'process(exchange)'} { ... } }`;
  const message = LIBRARY_PACKAGE.test(className)
    ? `${className} is a Java class that camelts does not provide. To stand in for it, create ${shown} with "export class ${name}".`
    : `${className} is a Java class. Write it in TypeScript: create ${shown} with "${code}".`;
  return new LoadError('needs-java', message, where);
}
