import * as z from 'zod';
import type { RouteContext } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import type { NamedValues } from '../../core/named-values.js';
import type { Awaitable } from '../../core/awaitable.js';
import type { Processor } from '../../core/processor.js';
import { namePattern } from '../../core/java/name-pattern.js';
import {
  headerStore,
  nameOption,
  onSlot,
  propertyStore,
  type Store,
  variableStore,
} from './stores.js';

const removeOne =
  (store: Store) =>
  ({ name }: { name: string }, route: RouteContext): Awaitable<Processor> =>
    onSlot(store, name, route, (slot) => slot.remove.bind(slot));

const byName = (name: z.ZodString): z.ZodObject<{ name: z.ZodString }> =>
  z.object({ name }).meta({ shorthand: 'name' });

const byPattern = z
  .object({
    pattern: z
      .string()
      .describe('A name, a prefix followed by *, or a regular expression, in any letter case.'),
    excludePattern: z.string().optional().describe('Names to keep, in the same form.'),
  })
  .meta({ shorthand: 'pattern' });

const removeMatching =
  (valuesOf: (exchange: Exchange) => NamedValues) =>
  ({ pattern, excludePattern }: z.output<typeof byPattern>): Processor => {
    if (pattern === '*' && excludePattern === undefined)
      return (exchange) => valuesOf(exchange).clear();
    const matches = namePattern(pattern);
    const isKept = excludePattern === undefined ? undefined : namePattern(excludePattern);
    const isRemoved = (name: string): boolean => matches(name) && !isKept?.(name);
    return (exchange) => valuesOf(exchange).deleteWhere(isRemoved);
  };

export const removeHeader = defineStep({
  name: 'removeHeader',
  summary: 'Removes a header.',
  example: '- removeHeader: Authorization',
  options: byName(nameOption('The header.', 'headerName')),
  compile: removeOne(headerStore),
});

export const removeProperty = defineStep({
  name: 'removeProperty',
  summary: 'Removes an exchange property.',
  example: '- removeProperty: received',
  options: byName(nameOption('The property.', 'propertyName')),
  compile: removeOne(propertyStore),
});

export const removeVariable = defineStep({
  name: 'removeVariable',
  summary: 'Removes a variable.',
  example: '- removeVariable: "global:lastOrder"',
  options: byName(nameOption('The variable, or * for all of its scope.')),
  compile: removeOne(variableStore),
});

export const removeHeaders = defineStep({
  name: 'removeHeaders',
  summary: 'Removes the headers whose names match a pattern.',
  example: '- removeHeaders: {pattern: "*", excludePattern: Content-Type}',
  options: byPattern,
  compile: removeMatching((exchange) => exchange.headers),
});

export const removeProperties = defineStep({
  name: 'removeProperties',
  summary: 'Removes the exchange properties whose names match a pattern.',
  example: '- removeProperties: "scratch*"',
  options: byPattern,
  compile: removeMatching((exchange) => exchange.properties),
});
