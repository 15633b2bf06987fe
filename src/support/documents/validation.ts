import * as z from 'zod';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import type { Processor } from '../../core/processor.js';

const MOST_SHOWN = 10;
const LONGEST_REASON = 600;

export const validatorOptions = z.object({
  resourceUri: z.string().describe('The schema file.'),
  headerName: z.string().optional().describe('Checks this header instead of the body.'),
  failOnNullBody: z.boolean().default(true).describe('A message with no body fails.'),
  failOnNullHeader: z.boolean().default(true).describe('A message without that header fails.'),
});

/** A message does not fit its schema. Each of the `errors` says where, and what was expected. */
export class ValidationFailure extends JavaException {
  readonly numberOfErrors: number;

  constructor(
    className: string,
    schema: string,
    readonly errors: readonly string[],
  ) {
    const shown = errors
      .slice(0, MOST_SHOWN)
      .map((text) => (text.length > LONGEST_REASON ? `${text.slice(0, LONGEST_REASON)}...` : text));
    if (errors.length > MOST_SHOWN) shown.push(`and ${errors.length - MOST_SHOWN} more`);
    super(className, `Validation failed for ${schema}: ${shown.join('; ')}`);
    this.numberOfErrors = errors.length;
  }
}

/** Checks the body or the header. `absent` gives the class of the failure when there is none. */
export function validating(
  { headerName, failOnNullBody, failOnNullHeader }: z.output<typeof validatorOptions>,
  absent: (part: 'Body' | 'Header') => string,
  check: (value: unknown, exchange: Exchange) => void,
): Processor {
  return (exchange) => {
    const value = headerName === undefined ? exchange.body : exchange.headers.get(headerName);
    if (value !== null && value !== undefined) check(value, exchange);
    else if (headerName === undefined && failOnNullBody)
      throw new JavaException(absent('Body'), 'There is no body to validate');
    else if (headerName !== undefined && failOnNullHeader)
      throw new JavaException(absent('Header'), `There is no header "${headerName}" to validate`);
  };
}
