import type { LoadContext } from '../core/context.js';
import { calledRoutes } from '../support/logging/called-routes.js';
import { MASK_POLICY_ORDER } from '../support/logging/record-level.js';
import { literalsOf } from './mask/templates.js';

/** Makes each route's `mask` option hold for the transactions that pass through it. */
export function addRouteMasks(load: LoadContext): void {
  const reachedFrom = calledRoutes(load.routes);
  load.addPolicy((route) => {
    const templates = route.model.options.mask?.payload ?? [];
    templates.forEach((template, option) => {
      if (literalsOf(template)) return;
      const message = `A payload template is text with GLU_MASK in place of the value, such as "pin = 'GLU_MASK'".`;
      route.error('invalid-value', message, { in: templates, option });
    });
    const masks = reachedFrom(route.model).flatMap(({ options }) => options.mask ?? []);
    if (masks.length === 0) return undefined;
    return {
      order: MASK_POLICY_ORDER,
      wrapRoute: (steps) => (exchange) => {
        for (const mask of masks) exchange.transaction.addMask(mask);
        return steps(exchange);
      },
    };
  });
}
