import * as z from 'zod';
import type { Context } from '../../core/context.js';
import { defineElement } from '../../core/definitions.js';
import type { ElementModel, ExpressionModel } from '../../core/model.js';
import { entryOf, type Node } from '../../core/nodes.js';
import { condition, unread } from '../../core/options.js';
import { errorHandler } from './error-handler.js';
import { intercept, interceptFrom, interceptSendToEndpoint } from './intercepts.js';
import { onCompletion } from './on-completion.js';
import { onException } from './on-exception.js';

const CLAUSES = { onException, onCompletion, intercept, interceptFrom, interceptSendToEndpoint };

type ClauseName = keyof typeof CLAUSES;

/** The error handling, completions and intercepts of a file, a configuration or one route. */
export type Rules = {
  readonly [Name in ClauseName]: z.output<(typeof CLAUSES)[Name]['options']>[];
} & { readonly errorHandler: z.output<typeof errorHandler.options>[] };

export interface Configuration {
  readonly id: string | undefined;
  readonly precondition: ExpressionModel | undefined;
  readonly rules: Rules;
}

const clauses = (name: ClauseName): z.ZodDefault<z.ZodArray<z.ZodType<Node>>> =>
  z.array(unread()).default([]).describe(`A list of ${name} clauses.`);

export const routeConfiguration = defineElement({
  name: 'routeConfiguration',
  summary: 'Shares error handling, completions and intercepts among routes in any file.',
  example: `- routeConfiguration:
    id: polite
    onException:
      - onException:
          exception: [java.lang.Exception]
          handled: {constant: "true"}
          steps:
            - setBody: {constant: Sorry}`,
  options: z.object({
    id: z
      .string()
      .optional()
      .describe("What a route's routeConfigurationId names. Without one: routes that name none."),
    precondition: condition().optional().describe('Decides at load whether it counts.'),
    errorHandler: errorHandler.options.optional().describe('For routes that have no other.'),
    onException: clauses('onException'),
    onCompletion: clauses('onCompletion'),
    intercept: clauses('intercept'),
    interceptFrom: clauses('interceptFrom'),
    interceptSendToEndpoint: clauses('interceptSendToEndpoint'),
  }),
});

/** The rules among some elements. */
export function rulesOf(
  elements: readonly Pick<ElementModel, 'name' | 'options' | 'faulty'>[],
): Rules {
  const sound = elements.filter(({ faulty, options }) => !faulty && options.disabled !== true);
  const lists = [...Object.keys(CLAUSES), 'errorHandler'].map((kind) => [
    kind,
    sound.filter(({ name }) => name === kind).map(({ options }) => options),
  ]);
  return Object.fromEntries(lists) as Rules;
}

export async function readConfiguration(
  element: ElementModel,
  context: Context,
): Promise<Configuration> {
  const written = element.options as z.output<typeof routeConfiguration.options>;
  const found: Parameters<typeof rulesOf>[0][number][] = [];
  for (const name of Object.keys(CLAUSES) as ClauseName[]) {
    for (const item of written[name]) {
      // YAML repeats the clause's name on each item of the list; XML has no list.
      const options = await context.read(
        CLAUSES[name].options,
        entryOf(item, name)?.value ?? item,
        name,
      );
      if (options) found.push({ name, options, faulty: false });
    }
  }
  if (written.errorHandler)
    found.push({ name: 'errorHandler', options: written.errorHandler, faulty: false });
  return { id: written.id, precondition: written.precondition, rules: rulesOf(found) };
}
