import type { Bean } from '../../core/context.js';
import { JavaException, resolveException } from '../../core/java/exceptions.js';
import { LoadError } from '../../core/problems.js';
import type { BeanScope } from './bean-scope.js';
import { identityOf, makeBuiltIn, textsOf } from './built-in.js';
import { componentOfClass } from './component-beans.js';
import type { Recipe } from './recipe.js';

/** A built-in bean starts and stops with the routes, so naming these asks for nothing more. */
const LIFE_CYCLE = /^(start|init|initialize|afterPropertiesSet|stop|close|destroy|shutdown)$/;

/** `key` tells this bean from others of the same recipe. */
export async function makeBean(recipe: Recipe, key: string, scope: BeanScope): Promise<Bean> {
  const { registry } = scope.frame.load.host;
  const { className } = recipe;
  const isPlain = !recipe.script && !recipe.builderClass && !recipe.factoryBean;
  const type = isPlain ? await registry.load('beanTypes', className) : undefined;
  if (type) {
    for (const option of ['factoryMethod', 'initMethod', 'destroyMethod'] as const) {
      const method = recipe[option];
      if (
        method !== undefined &&
        !LIFE_CYCLE.test(method) &&
        !type.factoryMethods?.includes(method)
      )
        throw new LoadError('unsupported', `${className} has no method "${method}" in camelts.`, {
          option,
        });
    }
    return makeBuiltIn(type, recipe, key, scope);
  }
  const builtIn = (value: unknown): Bean => {
    const identity = identityOf(key, [className]);
    return { className, identity, isUserCode: false, value };
  };
  if (isPlain && resolveException(className) === className) {
    const [message] = recipe.arguments.flatMap((node) => textsOf(node, scope));
    return builtIn(new JavaException(className, message));
  }
  // Its properties are checked with each endpoint that has its name as the scheme.
  if (isPlain && componentOfClass(className, registry) !== undefined) return builtIn(className);
  return (await import('./user-bean.js')).makeUserBean(recipe, key, scope);
}
