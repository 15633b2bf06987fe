import * as z from 'zod';

const CAMEL = 'http://camel.apache.org/xml';

/** The prefixes that Camel binds unasked. */
export const CAMEL_PREFIXES = {
  in: `${CAMEL}/in/`,
  out: `${CAMEL}/out/`,
  function: `${CAMEL}/function/`,
  env: `${CAMEL}/variables/environment-variables`,
  system: `${CAMEL}/variables/system-properties`,
} as const;

export const EXCHANGE_PROPERTIES = `${CAMEL}/variables/exchange-property`;

/** The `namespace` option of a language. */
export const namespace = z
  .array(
    z.object({
      key: z.string().describe('The prefix.'),
      value: z.string().describe('The namespace URI.'),
    }),
  )
  .default([])
  .describe('The prefixes that the expression uses. In XML, those declared around it count too.');

export function prefixesOf(declared: z.output<typeof namespace>): Map<string, string> {
  return new Map([
    ...Object.entries(CAMEL_PREFIXES),
    ...declared.map(({ key, value }) => [key, value] as const),
  ]);
}
