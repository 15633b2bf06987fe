import path from 'node:path';
import { capitalized } from '../../core/words.js';
import type { BeanScope } from './bean-scope.js';
import { foldersNear, surroundingsOf } from './surroundings.js';

/** `orderService` is the export of that name, or else the class `OrderService`, or else a built-in bean type of that name. */
export function exportNamed(name: string, scope: BeanScope): string | undefined {
  if (name.includes('.')) return undefined;
  const { modules } = surroundingsOf(scope);
  const exported = [name, capitalized(name)].find((one) => modules.find(one, foldersNear(scope)));
  return exported ?? (scope.frame.load.host.registry.has('beanTypes', name) ? name : undefined);
}

/** The file that would make it a bean. Creating that file reloads the routes. */
export function moduleHint(name: string, scope: BeanScope): string {
  const [folder] = foldersNear(scope);
  if (folder === undefined || !/^[a-z]\w*$/i.test(name)) return '';
  const className = capitalized(name);
  scope.frame.load.resourcePaths.add(path.join(folder, `${className}.ts`));
  return ` Declare it under "beans", or create ${className}.ts with "export class ${className}".`;
}
