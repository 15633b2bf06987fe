import * as z from 'zod';
import { attempt, type Awaitable } from '../../core/awaitable.js';
import type { DynamicEndpoints, RouteContext } from '../../core/context.js';
import { JavaException } from '../../core/java/exceptions.js';
import { commaList } from '../../core/options.js';
import type { Target } from './computed-endpoint.js';

/** The options of every step whose endpoints are known only from a message. */
export const dynamicOptions = {
  cacheSize: z.int().optional().describe('How many endpoints are kept ready; 1000 by default.'),
  allowedSchemes: commaList().optional().describe('The only components that a message may name.'),
};

export const ignoreInvalid = z
  .boolean()
  .default(false)
  .describe('Skips an endpoint that cannot be used, instead of failing.');

export const DYNAMIC_TUNING = ['allowOptimisedComponents', 'autoStartComponents'];

export interface Rules {
  readonly cacheSize?: number | undefined;
  readonly allowedSchemes?: readonly string[] | undefined;
  readonly ignoreInvalidEndpoint?: boolean;
  readonly ignoreInvalidEndpoints?: boolean;
}

/** Gives undefined for an endpoint that is empty, or to be skipped. */
export type Resolver<T> = (target: Target) => Awaitable<T | undefined>;

export function resolver<T>(
  endpoints: DynamicEndpoints<T>,
  rules: Rules,
  route: RouteContext,
): Resolver<T> {
  const allowed = rules.allowedSchemes?.map((scheme) => scheme.toLowerCase());
  const lenient = rules.ignoreInvalidEndpoint ?? rules.ignoreInvalidEndpoints;
  const skip = (error: unknown): undefined => {
    if (!lenient) throw error;
    route.log.write('debug', `Skipped an endpoint: ${(error as Error).message}`, { at: route.at });
    return undefined;
  };
  return ({ uri, parameters }) => {
    if (uri.trim() === '') return undefined;
    const scheme = allowed && /^[^:?]*/.exec(uri.trim().toLowerCase())?.[0];
    if (scheme !== undefined && !allowed?.includes(scheme))
      throw new JavaException(
        'org.apache.camel.ResolveEndpointFailedException',
        `The scheme "${scheme}" is not among the allowedSchemes: ${allowed?.join(', ') ?? ''}.`,
      );
    return attempt<T | undefined>(() => endpoints(uri, parameters), skip);
  };
}
