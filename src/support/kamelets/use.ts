import { andThen } from '../../core/awaitable.js';
import type { Consumer } from '../../core/consumer.js';
import type { RouteContext } from '../../core/context.js';
import type { Part, RouteModel } from '../../core/model.js';
import { LoadError, type Where } from '../../core/problems.js';
import { doNothing, type Processor } from '../../core/processor.js';
import { fillIn, hideSecrets, type ParameterValues, type Template } from '../templates/template.js';
import { findKamelet } from './find.js';

/*
 * A Kamelet's steps compile into the route that uses it. So they are under that route's error
 * handler, a retry repeats only the step that failed, and a call costs nothing.
 */

/** One mention of a Kamelet. */
export interface KameletUse {
  readonly templateId: string;
  /** Names this use in properties. */
  readonly routeId: string | undefined;
  readonly parameters: readonly (readonly [name: string, value: string])[];
  readonly location: string | undefined;
  readonly noErrorHandler: boolean;
  /** Its URI came from a message. */
  readonly dynamic: boolean;
}

interface Instance {
  /** The Kamelets around it, and itself. */
  readonly nesting: readonly string[];
  /** What `kamelet:sink` leads to. */
  readonly next: Processor;
}

const instances = new WeakMap<RouteModel, Instance>();

const SOURCE = /^kamelet:(\/\/)?source(\?|$)/;
const SINK = /^kamelet:(\/\/)?sink(\?|$)/;

// A template may put a value into an expression or a URI, where these would have a meaning.
const NOT_PLAIN = /[^\p{L}\p{N} _.,:@/+-]/u;

/** Where `kamelet:sink` leads from here. Outside a Kamelet's use: nowhere. */
export function sinkOf(route: RouteContext): Processor | undefined {
  return instances.get(route.model)?.next;
}

/** Compiles an action or a sink. What it hands on goes to `next`. */
export async function compileCall(
  use: KameletUse,
  caller: RouteContext,
  next: Processor = doNothing,
): Promise<Processor> {
  const kamelet = await findKamelet(use.templateId, use.location, caller);
  const values = valuesFor(kamelet, use, caller);
  const thenNext = (first: Processor): Processor =>
    next === doNothing ? first : (exchange) => andThen(first(exchange), () => next(exchange));
  if ('compile' in kamelet) return thenNext(await kamelet.compile(values, caller));
  const route = await instantiate(kamelet, values, use, caller, next);
  const { from, steps } = route.model;
  if (!SOURCE.test(from.uri) && !from.faulty)
    throw new LoadError(
      'invalid-uri',
      `The Kamelet "${kamelet.id}" is a source; nothing can be sent to it.`,
    );
  const run = route.pipeline(steps);
  return handsOn(steps) ? run : thenNext(run);
}

/** Compiles a source: its consumer, and the steps that lead from there to `next`. */
export async function compileSource(
  use: KameletUse,
  caller: RouteContext,
  next: Processor,
  setEntry: (entry: Processor) => void,
): Promise<Consumer> {
  const kamelet = await findKamelet(use.templateId, use.location, caller);
  const values = valuesFor(kamelet, use, caller);
  const route =
    'compile' in kamelet ? undefined : await instantiate(kamelet, values, use, caller, next);
  if (!route || SOURCE.test(route.model.from.uri))
    throw new LoadError(
      'invalid-uri',
      `The Kamelet "${kamelet.id}" takes messages; a route cannot start from it.`,
    );
  const { from, steps } = route.model;
  const run = route.pipeline(steps);
  setEntry(handsOn(steps) ? run : (exchange) => andThen(run(exchange), () => next(exchange)));
  return route.consumer(from);
}

function handsOn(parts: readonly Part[]): boolean {
  return parts.some((part) =>
    part.kind === 'endpoint' ? SINK.test(part.uri) : handsOn(part.parts),
  );
}

async function instantiate(
  template: Template,
  values: ParameterValues,
  { noErrorHandler, dynamic }: KameletUse,
  caller: RouteContext,
  next: Processor,
): Promise<RouteContext> {
  const around = instances.get(caller.model)?.nesting ?? [];
  const nesting = [...around, template.id];
  if (around.includes(template.id))
    throw new LoadError('invalid-value', `A Kamelet cannot use itself: ${nesting.join(' > ')}.`);
  if (dynamic && template.beans.length > 0)
    throw new LoadError(
      'unsupported',
      `"${template.id}" has beans, so a dynamic URI cannot name it.`,
    );
  const route = await caller
    .without(
      ({ watchesOwnSteps, handlesErrors }) =>
        watchesOwnSteps ?? (noErrorHandler && handlesErrors === true),
    )
    .embed(template.route, values, template.beans);
  refuseRouteOptions(route);
  instances.set(route.model, { nesting, next });
  return route;
}

const OF_THE_CALLER = [
  'errorHandlerRef',
  'routeConfigurationId',
  'precondition',
  'delayer',
  'inputType',
  'outputType',
  'mask',
] as const;

function refuseRouteOptions(route: RouteContext): void {
  const { elements = [], options, variableReceive, from } = route.model;
  const refuse = (name: string, where: Where): void => {
    route.error(
      'unsupported',
      `A Kamelet has no ${name} of its own. Put it on the route that uses it.`,
      where,
    );
  };
  for (const { name, at } of elements) refuse(name, { at });
  for (const name of OF_THE_CALLER)
    if (options[name] !== undefined) refuse(name, { at: route.model.at });
  if (variableReceive !== undefined) refuse('variableReceive', { at: from.at });
}

function valuesFor(
  kamelet: Pick<Template, 'id' | 'parameters' | 'derive'>,
  use: KameletUse,
  caller: RouteContext,
): ParameterValues {
  const { templateId, routeId, dynamic } = use;
  const unsafe =
    dynamic &&
    [...use.parameters, ['routeId', routeId ?? '']].find(([, value]) => NOT_PLAIN.test(value));
  if (unsafe)
    throw new LoadError(
      'invalid-value',
      `In a dynamic URI, the Kamelet parameter "${unsafe[0]}" may hold only letters, digits, spaces and _.,:@/+-. Pass other text in a header.`,
    );
  const prefix = `camel.kamelet.${templateId}.`;
  const prefixes = routeId === undefined ? [prefix] : [`${prefix}${routeId}.`, prefix];
  const lookUp = (name: string): string | undefined => {
    const spellings = [name, name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)];
    const keys = prefixes.flatMap((start) => spellings.map((spelling) => start + spelling));
    return (
      keys.map((key) => caller.property(key)).find((value) => value !== undefined) ??
      (name === 'location' ? use.location : undefined)
    );
  };
  const { values, missing } = fillIn(kamelet, use.parameters, lookUp, caller);
  const [first] = missing;
  if (first !== undefined)
    throw new LoadError(
      'unresolved',
      `The Kamelet "${templateId}" needs a value for: ${missing.join(', ')}. Give it as a parameter, or as a property such as ${prefix}${first}.`,
    );
  if (!dynamic) hideSecrets(kamelet.parameters, values, caller);
  return new Map([
    ['templateId', templateId],
    ['routeId', routeId ?? caller.step?.id ?? caller.info.id],
    ...values,
    ...Object.entries(kamelet.derive?.(values) ?? {}),
  ]);
}
