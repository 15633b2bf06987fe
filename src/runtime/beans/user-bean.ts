import type { Bean } from '../../core/context.js';
import { JavaException, toException } from '../../core/java/exceptions.js';
import { UserError } from '../../core/problems.js';
import { fileAndLine } from '../../core/source.js';
import { behindBoundary } from '../../support/beans/boundary.js';
import { placeOfError } from '../../support/beans/error-place.js';
import type { BeanScope } from './bean-scope.js';
import { identityOf, textsOf } from './built-in.js';
import { callMethod, checkMethod, planConstruction } from './construction.js';
import type { Recipe } from './recipe.js';

/** Checks a bean of the user's own code. It is made when the routes start, and carries over while unchanged. */
export async function makeUserBean(recipe: Recipe, key: string, scope: BeanScope): Promise<Bean> {
  const { className, initMethod, destroyMethod } = recipe;
  const construction = await planConstruction(recipe, scope);
  const { outline, files } = construction;
  checkMethod(outline, initMethod, className, { option: 'initMethod' });
  checkMethod(outline, destroyMethod, className, { option: 'destroyMethod' });
  const lifeCycleMethods = [initMethod ?? [], destroyMethod ?? []].flat();
  const identity = identityOf(key, [
    ...lifeCycleMethods,
    [recipe.factoryMethod, recipe.builderMethod].join(),
    ...recipe.arguments.flatMap((node) => textsOf(node, scope)),
    ...textsOf({ kind: 'map', entries: recipe.properties, at: recipe.at }, scope),
    ...(scope.frame.inputs ?? []),
  ]);

  async function create(): Promise<unknown> {
    const made = await construction.make();
    if (initMethod !== undefined) await callMethod(made, initMethod);
    return made;
  }

  const instance = scope.shared(identity, () => {
    let original: unknown;
    return {
      made: undefined as { value: unknown } | undefined,
      async start() {
        try {
          original = await create();
        } catch (thrown) {
          const error = toException(thrown);
          const place = fileAndLine(placeOfError(error, files) ?? recipe.at);
          const [reason] = error.message.split('\nRequire stack');
          throw new UserError(
            `${place}: The bean ${recipe.name ?? className} did not start: ${reason ?? ''}`,
            { cause: error },
          );
        }
        this.made = { value: behindBoundary(original) };
      },
      async stop() {
        if (destroyMethod !== undefined) await callMethod(original, destroyMethod);
      },
    };
  });

  return {
    className,
    identity,
    isUserCode: true,
    outline,
    lifeCycleMethods,
    get value() {
      if (instance.made) return instance.made.value;
      const message = `The bean ${recipe.name ?? className} cannot be used before the routes have started.`;
      throw new JavaException('java.lang.IllegalStateException', message);
    },
    // As in Camel, a declared bean is one object, whatever scope a call asks for.
    newInstance: recipe.written ? undefined : async () => behindBoundary(await create()),
  };
}
