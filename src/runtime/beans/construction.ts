import type { Awaitable } from '../../core/awaitable.js';
import { Exchange } from '../../core/exchange.js';
import type { Node } from '../../core/nodes.js';
import type { Outline, Parameter } from '../../core/outline.js';
import { LoadError, type Where } from '../../core/problems.js';
import type { SourceFile } from '../../core/source.js';
import { didYouMean } from '../../core/suggest.js';
import { withoutBoundary } from '../../support/beans/boundary.js';
import type { BeanScope } from './bean-scope.js';
import type { Recipe } from './recipe.js';
import { foldersNear, surroundingsOf } from './surroundings.js';
import { findUserClass, type UserClass } from './user-class.js';
import { compileProperty, compileValue, type LateValue } from './values.js';

/** How a bean of the user's comes to be. */
export interface Construction {
  /** Of the finished bean, where the source tells. */
  readonly outline: Outline | undefined;
  readonly files: readonly SourceFile[];
  make(): Promise<unknown>;
}

type Callable = (...values: unknown[]) => unknown;

export function callMethod(target: unknown, name: string, ...values: unknown[]): unknown {
  const method: unknown = Reflect.get(Object(target) as object, name);
  if (typeof method !== 'function') throw new Error(`It has no method "${name}".`);
  return method.apply(target, values);
}

export function checkMethod(
  outline: Outline | undefined,
  name: string | undefined,
  owner: string,
  where: Where,
): void {
  if (name === undefined || !outline?.complete || outline.methods.has(name)) return;
  const message = `${owner} has no public method "${name}".${didYouMean(name, outline.methods.keys())}`;
  throw new LoadError('invalid-value', message, where);
}

export async function planConstruction(recipe: Recipe, scope: BeanScope): Promise<Construction> {
  if (recipe.builderClass !== undefined) return byBuilder(recipe.builderClass, recipe, scope);
  const bare = await (recipe.script
    ? byScript(recipe.script, recipe, scope)
    : recipe.factoryMethod === undefined
      ? byConstructor(findUserClass(recipe.className, scope), recipe, scope)
      : byFactory(recipe.factoryMethod, recipe, scope));
  return withProperties(bare, recipe.className, recipe, scope);
}

async function compileArguments(
  nodes: readonly Node[],
  parameters: readonly Parameter[] | undefined,
  scope: BeanScope,
): Promise<() => unknown[]> {
  const values: LateValue[] = [];
  for (const [index, node] of nodes.entries())
    values.push(await compileValue(node, parameters?.[index]?.type, scope));
  return () => values.map((value) => value());
}

async function byConstructor(
  type: UserClass,
  recipe: Recipe,
  scope: BeanScope,
): Promise<Construction> {
  const { outline, files } = type;
  const values = await compileArguments(recipe.arguments, outline.parameters, scope);
  const hasArguments = recipe.arguments.length > 0;
  async function make(): Promise<unknown> {
    const exported = await type.load();
    if (typeof exported !== 'function') return exported;
    if (!/^class\b/.test(Function.prototype.toString.call(exported)))
      return hasArguments ? (exported as Callable)(...values()) : exported;
    const prototype = exported.prototype as object;
    // A class that is only thrown or caught needs no instance, and its constructor may want arguments.
    if (!recipe.written && !hasArguments && prototype instanceof Error)
      return Object.create(prototype);
    return Reflect.construct(exported, values());
  }
  // A function that is given arguments is a factory.
  return {
    outline: outline.kind === 'function' && hasArguments ? undefined : outline,
    files,
    make,
  };
}

async function byFactory(method: string, recipe: Recipe, scope: BeanScope): Promise<Construction> {
  const { factoryBean, className } = recipe;
  const where = { option: 'factoryBean' };
  const bean =
    factoryBean !== undefined && scope.hasBean(factoryBean) && !/^[A-Z]/.test(factoryBean)
      ? await scope.bean(factoryBean, where)
      : undefined;
  const type = bean
    ? undefined
    : findUserClass(factoryBean ?? className, scope, factoryBean ? where : {});
  const owner = (bean ?? type)?.outline;
  checkMethod(owner, method, factoryBean ?? className, { option: 'factoryMethod' });
  const values = await compileArguments(
    recipe.arguments,
    owner?.methods.get(method)?.parameters,
    scope,
  );
  return {
    outline: productOutline(className, scope),
    files: type?.files ?? [],
    make: async () =>
      callMethod(type ? await type.load() : withoutBoundary(bean?.value), method, ...values()),
  };
}

async function byBuilder(
  builderClass: string,
  recipe: Recipe,
  scope: BeanScope,
): Promise<Construction> {
  const { builderMethod = 'build', className } = recipe;
  const type = findUserClass(builderClass, scope, { option: 'builderClass' });
  checkMethod(type.outline, builderMethod, builderClass, { option: 'builderMethod' });
  const builder = await withProperties(
    await byConstructor(type, recipe, scope),
    builderClass,
    recipe,
    scope,
  );
  return {
    outline: productOutline(className, scope),
    files: type.files,
    make: async () => callMethod(await builder.make(), builderMethod),
  };
}

/** A factory may give any subclass, so the declared class only tells the types of parameters. */
function productOutline(className: string, scope: BeanScope): Outline | undefined {
  const found = surroundingsOf(scope).modules.find(className, foldersNear(scope));
  return found && { ...found.outline, complete: false };
}

async function byScript(script: Node, recipe: Recipe, scope: BeanScope): Promise<Construction> {
  const { scriptLanguage = '', scriptPropertyPlaceholders = true } = recipe;
  if (script.kind !== 'scalar')
    throw new LoadError('invalid-structure', '"script" takes text.', { at: script.at });
  if (scriptLanguage === '')
    throw new LoadError('missing-option', 'A "script" needs its "scriptLanguage".', {
      at: script.at,
    });
  if (/^(java|joor)$/.test(scriptLanguage))
    throw new LoadError(
      'needs-java',
      'This script is Java. Write the bean as a TypeScript module.',
      { at: script.at },
    );
  const expression = scriptPropertyPlaceholders
    ? scope.reader().text(script)
    : (script.value ?? '');
  scope.frame.inputs?.push(scriptLanguage, expression);
  const context = surroundingsOf(scope).scriptContext(scope.frame.placeholders);
  const evaluate: (exchange: Exchange) => Awaitable<unknown> = context.expression(
    await context.inline(scriptLanguage, { expression }, { at: script.at }),
  );
  return { outline: undefined, files: [], make: async () => await evaluate(new Exchange()) };
}

async function withProperties(
  bare: Construction,
  className: string,
  recipe: Recipe,
  scope: BeanScope,
): Promise<Construction> {
  const setters: ((target: object) => unknown)[] = [];
  for (const entry of recipe.properties) {
    const set = await scope.guarded(() => compileProperty(entry, className, bare.outline, scope));
    if (set) setters.push(set);
  }
  async function make(): Promise<unknown> {
    let target = (await bare.make()) as object;
    for (const set of setters) {
      const result = await set(target);
      // A builder may give a new one at each step.
      if (recipe.builderClass !== undefined && result instanceof target.constructor)
        target = result;
    }
    return target;
  }
  return { ...bare, make };
}
