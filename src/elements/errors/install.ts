import type { LoadContext, RouteContext, RoutePolicy } from '../../core/context.js';
import type { HandlerOptions } from './error-handler.js';
import { finalFailures, handlerPolicy } from './handler-policy.js';
import { interceptEntry, interceptSends, interceptSteps } from './interception.js';
import { withCompletion } from './on-completion.js';
import { keepOriginals } from './original.js';
import { type Rules, rulesOf } from './route-configuration.js';
import { holding, Scopes } from './scopes.js';

/** What applies to one route. */
interface RouteRules {
  readonly fromUri: string;
  readonly own: Rules;
  /** Of its file, then of its configurations. */
  readonly shared: readonly Rules[];
  /** Those whose interceptSendToEndpoint clauses count, which in Camel know no scope. */
  readonly everywhere: readonly Rules[];
  readonly handler: HandlerOptions | 'none' | undefined;
}

/** Gives every route its error handling, completions and intercepts. */
export async function installErrorHandling(load: LoadContext): Promise<void> {
  const scopes = await Scopes.gather(load);
  const inRoutes = load.routes.map(({ elements = [] }) => rulesOf(elements));
  const all = [...scopes.shared, ...inRoutes];
  const hasRefs =
    load.routes.some(({ options }) => options.errorHandlerRef !== undefined) ||
    all.some(({ errorHandler }) => errorHandler.some(({ refErrorHandler }) => refErrorHandler));
  const hasHandlers =
    hasRefs || all.some((rules) => rules.errorHandler.length + rules.onException.length > 0);
  const hasEntries = all.some(({ interceptFrom }) => interceptFrom.length > 0);
  const used = new Set(
    load.routes.flatMap(({ options }) => scopes.named(options.routeConfigurationId)),
  );

  // A handler that is a bean may ask for the original too.
  if (hasRefs || all.some(usesOriginal)) load.addPolicy(() => keepOriginals);
  load.addPolicy(async (route) => {
    const own = rulesOf(route.model.elements ?? []);
    const configured = await scopes.configured(route);
    const inFile = scopes.byFile.get(route.model.at.file);
    const rules = {
      fromUri: (hasEntries ? await route.canonicalUri(route.model.from) : undefined) ?? '',
      own,
      shared: inFile ? [inFile, ...configured] : configured,
      everywhere: [...scopes.byFile.values(), ...(await holding([...used], route)), ...inRoutes],
      handler: await scopes.handlerOf(route, own, configured),
    };
    return policiesFor(rules, hasHandlers);
  });

  const filesWithRoutes = new Set(load.routes.map(({ at }) => at.file));
  const unused = [
    ...[...scopes.byFile].flatMap(([file, rules]) => (filesWithRoutes.has(file) ? [] : [rules])),
    ...scopes.configurations.flatMap((found) => (used.has(found) ? [] : [found.rules])),
  ];
  for (const rules of unused) await load.checkUnused((route) => check(rules, scopes, route));
}

async function check(own: Rules, scopes: Scopes, route: RouteContext): Promise<void> {
  const [written] = own.errorHandler;
  const handler = written && (await scopes.resolve(written, route));
  const policies = policiesFor({ fromUri: '', own, shared: [], everywhere: [own], handler }, true);
  for (const policy of policies) policy.wrapRoute?.(() => undefined, route);
  for (const { steps } of own.intercept) route.pipeline(steps);
}

function usesOriginal({ errorHandler, onException, onCompletion }: Rules): boolean {
  const handlers = errorHandler.flatMap(
    (options) => options.deadLetterChannel ?? options.defaultErrorHandler ?? [],
  );
  return (
    onCompletion.some((options) => options.useOriginalMessage) ||
    [...handlers, ...onException].some(
      (options) => options.useOriginalMessage || options.useOriginalBody,
    )
  );
}

function policiesFor(
  { fromUri, own, shared, everywhere, handler }: RouteRules,
  hasHandlers: boolean,
): RoutePolicy[] {
  const scoped = [...shared, own];
  const isIntercept = (policy: RoutePolicy): boolean => intercepts.includes(policy);
  const isStepIntercept = (policy: RoutePolicy): boolean => policy.watchesOwnSteps === true;

  // Of two policies, the later is further out and so runs first.
  const intercepts: RoutePolicy[] = [
    ...scoped
      .flatMap((rules) => rules.intercept)
      .map((options) => interceptSteps(options, isIntercept)),
    ...scoped
      .flatMap((rules) => rules.interceptFrom)
      .map((options) => interceptEntry(options, fromUri, isStepIntercept)),
    ...everywhere
      .flatMap((rules) => rules.interceptSendToEndpoint)
      .map((options) => interceptSends(options, isIntercept)),
  ].reverse();

  // A route's own completions replace all others.
  const completions = (own.onCompletion.length > 0 ? [own] : shared)
    .flatMap((rules) => rules.onCompletion)
    .map((options): RoutePolicy => ({
      order: 20,
      wrapRoute: (steps, route) => withCompletion(steps, options, route.without(isStepIntercept)),
    }));

  const policies = [...intercepts, ...completions];
  if (handler === 'none' || !hasHandlers) return policies;
  const clauses = [own.onException, shared.flatMap((rules) => rules.onException)];
  if (!handler && clauses.flat().length === 0) return [...policies, finalFailures];
  const isExcluded = (policy: RoutePolicy): boolean =>
    policy.handlesErrors === true || isStepIntercept(policy);
  return [...policies, handlerPolicy(handler, clauses, isExcluded)];
}
