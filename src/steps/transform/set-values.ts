import * as z from 'zod';
import { andThen, type Awaitable } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import type { ExpressionModel } from '../../core/model.js';
import { expression } from '../../core/options.js';
import { doNothing, type Processor, withValue } from '../../core/processor.js';
import {
  headerStore,
  nameOption,
  onSlot,
  propertyStore,
  type Store,
  variableStore,
} from './stores.js';

interface Assignment {
  readonly name: string;
  readonly expression: ExpressionModel;
}

function assign(store: Store, assignment: Assignment, route: RouteContext): Awaitable<Processor> {
  const value = route.expression(assignment.expression);
  const setter = onSlot<unknown>(store, assignment.name, route, (slot) => slot.set.bind(slot));
  return andThen(setter, (set) => withValue(value, set));
}

/** In order, so that each sees those before it. */
async function assignAll(
  store: Store,
  assignments: readonly Assignment[],
  route: RouteContext,
): Promise<Processor> {
  const processors = await Promise.all(assignments.map(async (one) => assign(store, one, route)));
  return processors.reduceRight(
    (rest, first) => withValue(first, (exchange) => rest(exchange)),
    doNothing,
  );
}

const header = z
  .object({
    name: nameOption('The header; it may hold Simple functions.', 'headerName'),
    expression: expression(),
  })
  .meta({ camelModel: 'setHeader' });

const variable = z
  .object({
    name: nameOption(
      'The variable, after route: or global: for those scopes; it may hold Simple functions.',
    ),
    expression: expression(),
  })
  .meta({ camelModel: 'setVariable' });

export const setHeader = defineStep({
  name: 'setHeader',
  summary: 'Sets a header to the value of an expression.',
  example: '- setHeader: {name: lane, constant: fast}',
  options: header,
  compile: (options, route) => assign(headerStore, options, route),
});

export const setHeaders = defineStep({
  name: 'setHeaders',
  summary: 'Sets several headers, in order.',
  example: `- setHeaders:
    headers:
      - {name: lane, constant: fast}
      - {name: label, simple: "\${header.lane} lane"}`,
  options: z
    .object({
      headers: z
        .array(header)
        .meta({ description: 'The headers, each as for setHeader.', aliases: ['setHeader'] }),
    })
    .meta({ shorthand: 'headers' }),
  compile: (options, route) => assignAll(headerStore, options.headers, route),
});

export const setProperty = defineStep({
  name: 'setProperty',
  summary: 'Sets an exchange property, which no endpoint sends on. Null removes it.',
  example: '- setProperty: {name: received, simple: "${body}"}',
  options: z.object({
    name: nameOption('The property; it may hold Simple functions.', 'propertyName'),
    expression: expression(),
  }),
  compile: (options, route) => assign(propertyStore, options, route),
});

export const setVariable = defineStep({
  name: 'setVariable',
  summary: 'Sets a variable of the exchange, the route or the application. Null removes it.',
  example: '- setVariable: {name: "global:lastOrder", simple: "${header.id}"}',
  options: variable,
  compile: (options, route) => assign(variableStore, options, route),
});

export const setVariables = defineStep({
  name: 'setVariables',
  summary: 'Sets several variables, in order.',
  example: `- setVariables:
    variables:
      - {name: order, simple: "\${body}"}
      - {name: attempt, constant: "1"}`,
  options: z
    .object({
      variables: z
        .array(variable)
        .meta({ description: 'The variables, each as for setVariable.', aliases: ['setVariable'] }),
    })
    .meta({ shorthand: 'variables' }),
  compile: (options, route) => assignAll(variableStore, options.variables, route),
});
