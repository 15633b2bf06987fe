import * as z from 'zod';
import { defineLanguage } from '../core/definitions.js';
import { headerReader, propertyReader, variableReader } from '../support/expressions/source.js';

const named = (description: string): z.ZodObject<{ expression: z.ZodString }> =>
  z.object({ expression: z.string().min(1).describe(description) });

export const header = defineLanguage({
  name: 'header',
  summary: 'The value of a header, or else of the exchange property of that name.',
  example: '- setBody: {header: orderId}',
  options: named('The name of the header, in any letter case.'),
  compile: ({ expression }) => headerReader(expression),
});

export const exchangeProperty = defineLanguage({
  name: 'exchangeProperty',
  summary: 'The value of an exchange property.',
  example: '- setBody: {exchangeProperty: CamelSplitIndex}',
  options: named('The name of the property.'),
  compile: ({ expression }) => propertyReader(expression),
});

export const variable = defineLanguage({
  name: 'variable',
  summary: 'The value of a variable.',
  example: '- setBody: {variable: "global:greeting"}',
  options: named('The name of the variable, after route: or global: for those scopes.'),
  compile: ({ expression }, route) => variableReader(expression, route.application),
});
