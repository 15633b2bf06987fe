import type { BeanDeclaration } from '../../core/bean-declaration.js';
import type { Bean } from '../../core/context.js';
import { type Entry, type MapNode, nodeOf } from '../../core/nodes.js';
import { AlreadyReported, LoadError, type Where } from '../../core/problems.js';
import { fileAndLine, placeOf } from '../../core/source.js';
import { didYouMean } from '../../core/suggest.js';
import type { Placeholders } from '../../dsl/placeholders.js';
import type { Load } from '../load.js';
import type { BeanScope, Waiter } from './bean-scope.js';
import { componentOfClass } from './component-beans.js';
import {
  BEAN_PREFIX,
  type Recipe,
  recipeOfClass,
  recipeOfDeclaration,
  recipesOfProperties,
} from './recipe.js';
import { surroundingsOf } from './surroundings.js';
import { exportNamed, moduleHint } from './undeclared.js';

interface Slot extends Waiter {
  readonly key: string;
  /** Undefined after a fault, which is reported. */
  readonly recipe: Recipe | undefined;
  readonly scope: BeanScope;
  /** What it read from outside its declaration. */
  readonly inputs: string[];
  made?: Promise<Bean | undefined>;
}

const KEY = 'beans';

export function beansOf(scope: BeanScope): BeanRegistry {
  return scope.local(KEY, () => new BeanRegistry());
}

/** For a load that only checks an endpoint, whose scheme may be the name of a bean. */
export function lendBeans(from: Load, to: Load): void {
  if (from.locals.has(KEY)) to.locals.set(KEY, from.locals.get(KEY));
}

/** The beans of one set of routes. Each is made once, when it is first asked for. */
class BeanRegistry {
  private readonly named = new Map<string, Slot>();
  private readonly localNames = new WeakMap<Placeholders, ReadonlyMap<string, string>>();
  private readonly exports = new Map<string, Slot>();
  private readonly local = new Set<string>();
  private hasReadProperties = false;

  declare(declaration: BeanDeclaration, scope: BeanScope, name = declaration.name): void {
    const at = placeOf(declaration, 'name') ?? scope.at;
    const earlier = this.named.get(name)?.scope.at;
    if (earlier) {
      const message = `The bean "${name}" is also declared at ${fileAndLine(earlier)}; this one counts.`;
      scope.warn('duplicate', message, { at });
    }
    this.add(name, scope.plain({ at }), () => recipeOfDeclaration(declaration, at));
  }

  /** Lets whatever is read with these placeholders find beans by names of its own. */
  addLocalNames(placeholders: Placeholders, names: ReadonlyMap<string, string>): void {
    this.localNames.set(placeholders, names);
    for (const name of names.values()) this.local.add(name);
  }

  /** Also those that no route uses, since their faults count and their `initMethod` must run. */
  async makeAll(scope: BeanScope): Promise<void> {
    this.readProperties(scope);
    for (const slot of this.named.values()) await this.make(slot);
  }

  has(name: string, scope: BeanScope): boolean {
    return this.declared(name, scope) !== undefined || exportNamed(name, scope) !== undefined;
  }

  /** For a scheme that is the name of a bean such as a JmsComponent: its component and its settings. */
  component(scheme: string, scope: BeanScope): { name: string; settings: Entry[] } | undefined {
    const { recipe, scope: home } = this.named.get(scheme) ?? {};
    const name = recipe && componentOfClass(recipe.className, scope.frame.load.host.registry);
    if (!recipe || !home || name === undefined) return undefined;
    const settings = recipe.properties.map(({ value, ...entry }) => ({
      ...entry,
      value: value.kind === 'scalar' ? nodeOf(home.reader().text(value), value.at, true) : value,
    }));
    return { name, settings };
  }

  async resolve(
    reference: string,
    where: Where,
    scope: BeanScope,
    properties: Readonly<Record<string, string>> = {},
  ): Promise<Bean> {
    const at = scope.locate(where);
    const [, form, name = ''] = /^(?:#(class|type):|#bean:|#)?(.*)$/s.exec(reference.trim()) ?? [];
    if (form === 'type') {
      const slots = await this.ofType(name, scope);
      const [slot] = slots;
      if (slot && slots.length === 1) return this.use(slot, where, scope);
      if (!slot) throw new LoadError('unresolved', `No bean is of the type ${name}.`, { at });
      const names = slots.map(({ key }) => key).join(', ');
      throw new LoadError('invalid-value', `Several beans are of the type ${name}: ${names}.`, {
        at,
      });
    }
    if (form === 'class') {
      const key = scope.frame.load.nextId(`${name}#`);
      const slot = newSlot(key, scope.plain({ at }), () => ({
        ...recipeOfClass(name, at),
        properties: (nodeOf(properties, at, true) as MapNode).entries,
      }));
      return this.use(slot, where, scope);
    }
    const slot = this.declared(name, scope) ?? this.exported(name, scope.plain({ at }));
    if (slot) return this.use(slot, where, scope);
    const hint = didYouMean(name, this.named.keys()) || moduleHint(name, scope.plain({ at }));
    throw new LoadError('unresolved', `No bean is named "${name}".${hint}`, { at });
  }

  async only(className: string, scope: BeanScope): Promise<Bean | undefined> {
    const [slot, other] = await this.ofType(className, scope);
    return slot && !other ? this.use(slot, {}, scope) : undefined;
  }

  /** A module's export is a bean without a declaration. */
  private exported(name: string, scope: BeanScope): Slot | undefined {
    const className = exportNamed(name, scope);
    if (className === undefined) return undefined;
    const slot = newSlot(name, scope, () => recipeOfClass(className, scope.at));
    // What a dynamic endpoint starts also stops with it.
    if (!scope.frame.load.parent) this.exports.set(name, this.exports.get(name) ?? slot);
    return this.exports.get(name) ?? slot;
  }

  private declared(name: string, scope: BeanScope): Slot | undefined {
    this.readProperties(scope);
    return this.named.get(this.localNames.get(scope.frame.placeholders)?.get(name) ?? name);
  }

  /** A template's own beans come before all others, and no other route sees them. */
  private async ofType(className: string, scope: BeanScope): Promise<Slot[]> {
    this.readProperties(scope);
    const own = new Set(this.localNames.get(scope.frame.placeholders)?.values());
    const found: Slot[] = [];
    for (const slot of [...this.named.values()]) {
      if (slot === scope.frame.bean || (this.local.has(slot.key) && !own.has(slot.key))) continue;
      const declared = slot.recipe?.className ?? '';
      const type = await scope.frame.load.host.registry.load('beanTypes', declared);
      if (declared === className || type?.implements?.includes(className)) found.push(slot);
    }
    const ownFound = found.filter(({ key }) => own.has(key));
    return ownFound.length > 0 ? ownFound : found;
  }

  private add(name: string, scope: BeanScope, recipe: () => Recipe): void {
    this.named.set(name, newSlot(name, scope, recipe));
  }

  private readProperties(asking: BeanScope): void {
    if (this.hasReadProperties) return;
    this.hasReadProperties = true;
    const scope = asking.plain({});
    for (const [name, recipe] of recipesOfProperties(scope.propertiesUnder(BEAN_PREFIX)))
      if (!this.named.has(name)) this.add(name, scope, recipe);
    for (const [key, bean] of surroundingsOf(scope).given) {
      const made = Promise.resolve(bean);
      this.named.set(key, { key, scope, made, recipe: undefined, inputs: [], waitsFor: new Set() });
    }
  }

  private async use(slot: Slot, where: Where, user: BeanScope): Promise<Bean> {
    const { bean: waiter, inputs } = user.frame;
    if (waiter && leadsTo(slot, waiter))
      throw new LoadError('invalid-value', `The bean "${slot.key}" depends on itself.`, where);
    waiter?.waitsFor.add(slot);
    const bean = await this.make(slot);
    if (!bean) throw new AlreadyReported();
    inputs?.push(bean.identity, ...slot.inputs);
    return bean;
  }

  private make(slot: Slot): Promise<Bean | undefined> {
    const { recipe, key, inputs } = slot;
    if (!recipe) return slot.made ?? Promise.resolve(undefined);
    const scope = slot.scope.plain({
      at: recipe.at,
      options: recipe.written ?? {},
      inputs,
      bean: slot,
    });
    return (slot.made ??= Promise.resolve(
      scope.guarded(async () => (await import('./make.js')).makeBean(recipe, key, scope)),
    ));
  }
}

function newSlot(key: string, scope: BeanScope, read: () => Recipe): Slot {
  const recipe = scope.guarded(read) as Recipe | undefined;
  return { key, scope, recipe, inputs: [], waitsFor: new Set() };
}

function leadsTo(from: Waiter, target: Waiter): boolean {
  const reached = new Set([from]);
  for (const waiter of reached) for (const next of waiter.waitsFor) reached.add(next);
  return reached.has(target);
}
