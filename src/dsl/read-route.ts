import * as z from 'zod';
import type { ElementModel, EndpointModel, RouteModel } from '../core/model.js';
import { entryOf, type Node } from '../core/nodes.js';
import { commaList, condition, duration, endpoint, steps, unread } from '../core/options.js';
import { placeOf, type Position } from '../core/source.js';
import { MASKING_STAYS_ON } from '../support/logging/masks.js';
import { readOptions } from './read-options.js';
import { endpointForm, readDeclared } from './read-parts.js';
import type { Reader } from './reader.js';

const clauses = z.array(unread()).optional().describe('For this route alone.');

/** Top-level elements that may also stand within a route, among its steps or beside them. */
const OWN_ELEMENTS = {
  onException: clauses,
  onCompletion: clauses,
  intercept: clauses,
  interceptFrom: clauses,
  interceptSendToEndpoint: clauses,
};

const dataType = z
  .object({ urn: z.string().describe('A Java type, such as java:java.lang.String.') })
  .meta({ shorthand: 'urn' });

export const ROUTE_OPTIONS = z
  .object({
    id: z.string().optional(),
    description: z.string().optional(),
    group: z.string().optional().describe('A label for related routes.'),
    nodePrefixId: z.string().optional().describe("Goes before the ids of the route's steps."),
    autoStartup: z.boolean().default(true).describe('Whether it starts with the application.'),
    startupOrder: z.int().optional().describe('Lower starts earlier and stops later.'),
    precondition: condition().optional().describe('Decides at load whether the route exists.'),
    trace: z.boolean().optional().describe('Logs the message before each step.'),
    mask: z
      .object({ keys: commaList().optional(), payload: z.array(z.string()).optional() })
      .optional()
      .describe('More keys and payload templates to mask, for the whole transaction.'),
    routeConfigurationId: z
      .string()
      .optional()
      .describe('The ids of its route configurations, or patterns, with commas between.'),
    errorHandler: unread().optional().describe('Its own error handler.'),
    errorHandlerRef: z.string().optional().describe('The same, by id or as a bean.'),
    ...OWN_ELEMENTS,
    messageHistory: z.boolean().optional().describe('False leaves the steps out of failure logs.'),
    logMask: z
      .boolean()
      .optional()
      .describe('Always so, unless --no-mask is given. False gets a warning.'),
    streamCache: z
      .boolean()
      .optional()
      .meta({ formerly: ['streamCaching'] })
      .describe('Always so: every body can be read more than once. False gets a warning.'),
    delayer: duration().optional().describe('A pause before each step, to watch a route at work.'),
    inputType: dataType.optional().describe('Converts the body before the first step.'),
    outputType: dataType.optional().describe('Converts the body after the last step.'),
    from: z.object({
      uri: endpoint(),
      variableReceive: z.string().optional(),
      errorHandler: z.array(unread()).optional().describe("The route's own error handler."),
      ...OWN_ELEMENTS,
      steps: steps(),
    }),
    steps: steps().describe('Where older files have the steps: beside `from`.'),
  })
  .meta({ tuning: ['shutdownRoute', 'shutdownRunningTask'] });

/** Options that a route cannot turn off. */
const ALWAYS_ON = {
  logMask: MASKING_STAYS_ON,
  streamCache: 'streamCache: false has no effect here: every body can be read more than once.',
};

/** Reads what stands under `route`. A faulty route is still given, so that its steps are checked. */
export function readRoute(reader: Reader, node: Node, at: Position): RouteModel {
  const subject = { name: 'route', section: 'models' } as const;
  const options = readOptions(reader, ROUTE_OPTIONS, withUriForm(reader, node), subject, at);
  const { from, steps: beside = [] } = options as Partial<z.output<typeof ROUTE_OPTIONS>>;
  const besideAt = entryOf(node, 'steps')?.at;
  if (besideAt)
    reader.problems.warn('deprecated', 'Current Camel wants "steps" inside "from".', besideAt);
  for (const [name, message] of Object.entries(ALWAYS_ON))
    if (options[name] === false)
      reader.problems.warn('no-effect', message, placeOf(options, name) ?? at);
  const absent: EndpointModel = { kind: 'endpoint', uri: '', parameters: [], at, faulty: true };
  return {
    kind: 'route',
    options,
    from: from?.uri ?? absent,
    variableReceive: from?.variableReceive,
    steps: [...(from?.steps ?? []), ...beside],
    elements: [options, from ?? {}].flatMap((owner) => ownElements(reader, owner)),
    at,
  };
}

function ownElements(reader: Reader, owner: Readonly<Record<string, unknown>>): ElementModel[] {
  return ['errorHandler', ...Object.keys(OWN_ELEMENTS)].flatMap((key) => {
    const definition = reader.vocabulary.loaded('elements', key);
    if (!definition) return [];
    return [(owner[key] ?? []) as Node | Node[]].flat().map((value) => {
      const entry = entryOf(value, key) ?? { key, at: value.at, value };
      return { kind: 'element', ...readDeclared(reader, definition, definition.options, entry) };
    });
  });
}

/** Turns `from: {timer: {...}}` and `from: timer:tick` into the form with `uri`. */
export function withUriForm(reader: Pick<Reader, 'problems'>, route: Node): Node {
  const from = entryOf(route, 'from');
  if (route.kind !== 'map' || !from || entryOf(from.value, 'uri')) return route;
  let { value } = from;
  if (value.kind === 'scalar')
    value = { kind: 'map', entries: [{ ...from, key: 'uri' }], at: from.at };
  else if (value.kind === 'map') {
    const scheme = value.entries.find(
      (entry) => entry.value.kind === 'map' && entry.key !== 'parameters',
    );
    const entries = value.entries.flatMap((entry) =>
      entry === scheme ? endpointForm(reader, entry).entries : [entry],
    );
    value = { ...value, entries };
  }
  return {
    ...route,
    entries: route.entries.map((entry) => (entry === from ? { ...from, value } : entry)),
  };
}
