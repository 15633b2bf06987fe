import type { LoadContext } from '../core/context.js';
import type { RouteModel } from '../core/model.js';
import { calledRoutes, stepsWithin } from '../support/logging/called-routes.js';
import { MASK_POLICY_ORDER } from '../support/logging/record-level.js';
import { fieldsOf, keyOf, parsePath } from '../support/params/paths.js';
import { hideValue } from '../support/params/secrecy.js';
import type { ParameterOptions } from './read/options.js';

interface SecretField {
  readonly key: string;
  /** Path and query parameters are headers too. */
  readonly header: string | undefined;
}

function secretFieldsOf(route: RouteModel): SecretField[] {
  return stepsWithin(route)
    .filter(({ name, faulty }) => name === 'readParams' && !faulty)
    .flatMap(({ options }) => options.params as ParameterOptions[])
    .filter(({ log }) => log === 'secret')
    .flatMap(({ name, path = name, from }) => {
      try {
        const segments = parsePath(path);
        const key = keyOf(segments);
        const written = segments.findLast((segment) => typeof segment === 'string');
        const header = from === 'body' ? undefined : fieldsOf(segments);
        return [...new Set([written, key])].flatMap((one) => (one ? [{ key: one, header }] : []));
      } catch {
        // The step itself reports its faulty path.
        return [];
      }
    });
}

/** Masks the source field of each secret parameter from the moment that a message enters. */
export function maskSecretFields(load: LoadContext): void {
  const reachedFrom = calledRoutes(load.routes);
  load.addPolicy(({ model }) => {
    const fields = reachedFrom(model).flatMap(secretFieldsOf);
    if (fields.length === 0) return undefined;
    const rules = { keys: fields.map(({ key }) => key) };
    const headers = fields.flatMap(({ header }) => header ?? []);
    return {
      order: MASK_POLICY_ORDER,
      wrapRoute: (steps) => (exchange) => {
        exchange.transaction.addMask(rules);
        // A secret in the URL's path stands under no key.
        for (const header of headers) hideValue(exchange.transaction, exchange.headers.get(header));
        return steps(exchange);
      },
    };
  });
}
