import type { Context, LoadContext, RouteContext } from '../../core/context.js';
import { Exchange } from '../../core/exchange.js';
import { LoadError, type Where } from '../../core/problems.js';
import type { SourceFile } from '../../core/source.js';
import { didYouMean } from '../../core/suggest.js';
import { namePattern } from '../../core/java/name-pattern.js';
import {
  ErrorHandlerBean,
  type ErrorHandlerOptions,
  type HandlerOptions,
} from './error-handler.js';
import {
  type Configuration,
  readConfiguration,
  type Rules,
  rulesOf,
} from './route-configuration.js';

const KINDS = [
  'deadLetterChannel',
  'defaultErrorHandler',
  'noErrorHandler',
  'refErrorHandler',
] as const;

/** Knows which of an application's rules reach which route. */
export class Scopes {
  private constructor(
    readonly byFile: ReadonlyMap<SourceFile, Rules>,
    readonly configurations: readonly Configuration[],
  ) {}

  static async gather(load: LoadContext): Promise<Scopes> {
    const { elements } = load;
    const files = new Set(elements.map(({ at }) => at.file));
    const byFile = [...files].map(
      (file) => [file, rulesOf(elements.filter(({ at }) => at.file === file))] as const,
    );
    const configurations: Configuration[] = [];
    for (const element of elements) {
      if (element.name !== 'routeConfiguration' || element.faulty) continue;
      const configuration = await readConfiguration(element, load);
      const { id } = configuration;
      if (id !== undefined && id !== '*' && configurations.some((other) => other.id === id))
        load.error('duplicate', `Another routeConfiguration has the id "${id}".`, {
          at: element.at,
        });
      configurations.push(configuration);
    }
    return new Scopes(new Map(byFile), configurations);
  }

  /** Those of all files and configurations. */
  get shared(): Rules[] {
    return [...this.byFile.values(), ...this.configurations.map(({ rules }) => rules)];
  }

  /** The configurations that a route asks for, in its order, whether or not their preconditions hold. */
  named(ids: string | undefined): Configuration[] {
    const isUnnamed = ({ id }: Configuration): boolean => id === undefined || id === '*';
    if (ids === undefined) return this.configurations.filter(isUnnamed);
    const found = ids.split(',').flatMap((pattern) => {
      const matches = namePattern(pattern.trim());
      return this.configurations.filter(({ id }) => id !== undefined && matches(id));
    });
    return [...new Set(found)];
  }

  /** The rules of the configurations that apply to a route. */
  async configured(route: RouteContext): Promise<Rules[]> {
    const { routeConfigurationId: ids } = route.model.options;
    const named = this.named(ids);
    if (ids !== undefined && named.length === 0) {
      const hint = didYouMean(
        ids,
        this.configurations.flatMap(({ id }) => id ?? []),
      );
      const message = `No routeConfiguration among the given files matches "${ids}".${hint}`;
      route.warn('unresolved', message, { option: 'routeConfigurationId' });
    }
    return holding(named, route);
  }

  /** A route's error handler. As in Camel, one at the top of any file covers all routes without a nearer one. */
  async handlerOf(
    route: RouteContext,
    own: Rules,
    configured: readonly Rules[],
  ): Promise<HandlerOptions | 'none' | undefined> {
    const { options, at } = route.model;
    if (options.errorHandlerRef !== undefined && own.errorHandler.length === 0)
      return this.byRef(options.errorHandlerRef, route, { option: 'errorHandlerRef' }, []);
    const nearestLast = [...configured, ...this.byFile.values(), this.byFile.get(at.file), own];
    const chosen = nearestLast.flatMap((rules) => rules?.errorHandler ?? []).at(-1);
    return chosen && this.resolve(chosen, route);
  }

  async resolve(
    options: ErrorHandlerOptions,
    context: Context,
    visited: readonly string[] = [],
  ): Promise<HandlerOptions | 'none'> {
    if (KINDS.filter((kind) => options[kind]).length !== 1)
      throw new LoadError('invalid-value', `errorHandler takes one of ${KINDS.join(', ')}.`, {
        in: options,
      });
    const { deadLetterChannel, defaultErrorHandler, refErrorHandler: reference } = options;
    if (reference)
      return this.byRef(reference.ref, context, { in: reference, option: 'ref' }, visited);
    return deadLetterChannel ?? defaultErrorHandler ?? 'none';
  }

  private async byRef(
    ref: string,
    context: Context,
    where: Where,
    visited: readonly string[],
  ): Promise<HandlerOptions | 'none'> {
    if (visited.includes(ref))
      throw new LoadError('invalid-value', `The error handler "${ref}" refers to itself.`, where);
    const id = ref.replace(/^#(bean:)?/, '');
    const declared = this.shared
      .flatMap(({ errorHandler }) => errorHandler)
      .find((options) =>
        [
          options,
          options.deadLetterChannel,
          options.defaultErrorHandler,
          options.noErrorHandler,
        ].some((part) => part?.id === id),
      );
    if (declared) return this.resolve(declared, context, [...visited, ref]);
    const bean = await context.bean(ref, where);
    if (!bean.isUserCode && bean.value instanceof ErrorHandlerBean)
      return this.resolve(bean.value.options, context);
    throw new LoadError('invalid-value', `The bean "${ref}" is not an error handler.`, where);
  }
}

/** The rules of those configurations whose precondition holds. */
export async function holding(
  configurations: readonly Configuration[],
  route: RouteContext,
): Promise<Rules[]> {
  const found: Rules[] = [];
  for (const { precondition, rules } of configurations) {
    const holds = precondition && (await route.predicateNow(precondition));
    if (!holds || (await holds(new Exchange()))) found.push(rules);
  }
  return found;
}
