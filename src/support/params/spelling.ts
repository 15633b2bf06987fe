import type { RouteContext } from '../../core/context.js';
import type { StepModel } from '../../core/model.js';
import type { Where } from '../../core/problems.js';
import { didYouMean } from '../../core/suggest.js';
import { stepsWithin } from '../logging/called-routes.js';

const BARE_FUNCTIONS = /^(TIMESTAMP|CURRENT_NANO_TIME|CURRENT_DATE_TIME_UTC|GENERATE_GUID)$/;

/** The names of the parameters that the routes declare. */
export const allNames = (route: RouteContext): Set<string> =>
  route.local('parameter names', () => new Set<string>());

/** Warns if nothing sets this name while a parameter has one much like it, since it would be absent. */
export function checkSpelling(route: RouteContext, name: string, where: Where): void {
  route.afterCompile(() => {
    const setsIt = (step: StepModel): boolean => Object.values(step.options).includes(name);
    if (allNames(route).has(name) || stepsWithin(route.model).some(setsIt)) return;
    const similar = name.length > 3 ? didYouMean(name, allNames(route)) : '';
    const hint = BARE_FUNCTIONS.test(name)
      ? ` For the function, derive a parameter from the formula ${name}.`
      : similar;
    if (hint) route.warn('suspicious', `No parameter is named "${name}".${hint}`, where);
  });
}
