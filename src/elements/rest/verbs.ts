import type { LoadContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import { parseJson } from '../../core/java/json.js';
import type { EndpointModel } from '../../core/model.js';
import { entryOf, type Node, nodeOf } from '../../core/nodes.js';
import { placeOf, type Position } from '../../core/source.js';
import { essenceOf, mediaTypesOf, typesOverlap } from '../../support/http/media-types.js';
import { joinPaths } from '../../support/http/paths.js';
import {
  firstComplaint,
  isEmptyBody,
  type MessageCheck,
} from '../../support/http/rest/contract-checks.js';
import { headerText } from '../../support/http/wire-headers.js';
import { mapNode, type RestRoutes } from './operations.js';
import { allowedValues, inherit, type Param, type Rest, type Verb, verbsOf } from './options.js';

/** Adds a route for each verb of a `rest`. */
export async function addVerbs(rest: Rest, routes: RestRoutes, load: LoadContext): Promise<void> {
  for (const [method, verb] of verbsOf(rest)) {
    const at = placeOf(verb) ?? load.at;
    const steps = stepsOf(verb, at);
    if (!steps) {
      load.error('missing-option', `${method} needs the option "to".`, { at });
      continue;
    }
    const settings = inherit(routes.config, rest, verb);
    const params = verb.param ?? [];
    const produces = verb.produces ?? rest.produces;
    if ((verb.type ?? verb.outType) && (settings.bindingMode ?? 'off') !== 'off') {
      const message = `${verb.type ?? verb.outType} is a Java class. Bodies are bound to maps and lists instead.`;
      load.warn('needs-java', message, { in: verb, option: verb.type ? 'type' : 'outType' });
    }
    const inlined = verb.route?.kind === 'map' ? verb.route.entries : [];
    // Camel merges a verb with the route that it calls, so the two may have one id.
    const id = verb.routeId ?? verb.id;
    const isTaken =
      entryOf(verb.route, 'id') ?? load.routes.some(({ options }) => options.id === id);
    await routes.add({
      ...settings,
      method,
      path: joinPaths(rest.path, verb.path),
      routeId: isTaken ? undefined : id,
      description: verb.description,
      consumes: verb.consumes ?? rest.consumes,
      produces,
      defaults: params.flatMap(({ type, name, defaultValue }) =>
        type === 'query' && defaultValue ? [[name, defaultValue] as const] : [],
      ),
      checkRequest: settings.clientRequestValidation ? requestCheck(params) : undefined,
      checkResponse: settings.clientResponseValidation ? responseCheck(verb, produces) : undefined,
      steps,
      routeOptions: inlined.filter(({ key }) => key !== 'steps'),
      at,
    });
  }
}

function stepsOf({ to, toD, steps, route }: Verb, at: Position): Node | undefined {
  const target: EndpointModel | undefined = (to ?? toD)?.uri;
  if (!target) return steps ?? entryOf(route, 'steps')?.value;
  const options = mapNode(target.at, {
    uri: nodeOf(target.uri, target.at, true),
    parameters: { kind: 'map', entries: target.parameters, at: target.at },
  });
  return { kind: 'list', items: [mapNode(target.at, { [to ? 'to' : 'toD']: options })], at };
}

/** Camel's checks, in its order and with its words, which clients may match. */
function requestCheck(params: readonly Param[]): MessageCheck {
  const required = (type: Param['type']): Param[] =>
    params.filter(
      (one) => one.type === type && one.required && !(type === 'query' && one.defaultValue),
    );
  const present = (type: Param['type'], what: string): MessageCheck[] =>
    required(type).map(
      ({ name }) =>
        ({ headers }) =>
          headers.has(name) ? undefined : `Some of the required ${what} are missing.`,
    );
  const allowed = params.flatMap((param): MessageCheck[] => {
    const values = allowedValues(param);
    if (!values || param.type === 'body') return [];
    const itemsOf = (value: unknown): string[] => {
      const text = toText(value) ?? '';
      return param.dataType === 'array' ? text.split(/[,| \t]/) : [text];
    };
    return [
      ({ headers }) =>
        [headers.get(param.name) ?? []]
          .flat()
          .flatMap(itemsOf)
          .every((item) => values.includes(item))
          ? undefined
          : 'Some of the query parameters or HTTP headers has a not-allowed value.',
    ];
  });
  const body: MessageCheck = (exchange) =>
    isEmptyBody(exchange) ? 'The request body is missing.' : undefined;
  return firstComplaint([
    ...present('query', 'query parameters'),
    ...present('header', 'HTTP headers'),
    ...allowed,
    ...(required('body').length > 0 ? [body] : []),
  ]);
}

function responseCheck({ responseMessage = [] }: Verb, produces: string | undefined): MessageCheck {
  const types = mediaTypesOf(produces);
  const codes = responseMessage.map(({ code }) => code);
  return (exchange) => {
    const status = headerText(exchange, 'camelhttpresponsecode');
    if (status && codes.length > 0 && !codes.includes(status) && !codes.includes('default'))
      return `The status ${status} is not among its responseMessages.`;
    if (isEmptyBody(exchange)) return undefined;
    const type = essenceOf(headerText(exchange, 'content-type') ?? '');
    if (types.length > 0 && !typesOverlap(types, [type])) return `It is ${type}, not ${produces}.`;
    try {
      if (type.includes('json')) parseJson(toText(exchange.body, exchange) ?? '');
      return undefined;
    } catch (error) {
      return `It is not JSON: ${(error as Error).message}`;
    }
  };
}
