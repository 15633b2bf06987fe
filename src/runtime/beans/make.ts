import type { Bean } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import type { BeanScope } from './bean-scope.js';
import { makeBuiltIn } from './built-in.js';
import type { Recipe } from './recipe.js';

/** `key` tells this bean from others of the same recipe. */
export async function makeBean(recipe: Recipe, key: string, scope: BeanScope): Promise<Bean> {
  const type = await scope.frame.load.host.registry.load('beanTypes', recipe.className);
  if (type) return makeBuiltIn(type, recipe, key, scope);
  throw new LoadError('needs-java', `${recipe.className} is a Java class.`);
}
