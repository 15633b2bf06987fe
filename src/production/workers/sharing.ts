import type { Context, LoadContext, RouteContext, RoutePolicy } from '../../core/context.js';
import type { Part } from '../../core/model.js';
import { noteUnshared, unsharedState } from '../../state/unshared.js';
import { namePattern } from '../../core/java/name-pattern.js';
import { ownStateRoutes } from '../settings.js';
import { onlyWhenLeading } from './lead.js';

const LASTING_NAME = /^(?:global|route|group):/;
const NAMING_OPTIONS = new Set(['name', 'toName', 'variableReceive']);
/** How Simple, Groovy and JavaScript change such a variable. */
const LASTING_WRITE =
  /(?:(?:set|remove)Variable\s*\(|variables\s*(?:\[|\.(?:set|put|delete)\s*\())\s*['"`]?(?:global|route|group):/;

/** Whether options name a variable that outlives the message. Nested steps are asked on their own. */
function writesLastingVariable(value: unknown, key = ''): boolean {
  if (typeof value === 'string')
    return (NAMING_OPTIONS.has(key) ? LASTING_NAME : LASTING_WRITE).test(value);
  if (typeof value !== 'object' || value === null) return false;
  if ('kind' in value && 'at' in value) {
    const part = value as Part;
    return part.kind === 'expression' && writesLastingVariable(part.options);
  }
  return Object.entries(value).some(([name, inner]) => writesLastingVariable(inner, name));
}

function noteLastingVariables(options: object, route: RouteContext): void {
  if (!writesLastingVariable(options)) return;
  noteUnshared(route, 'A global:, group: or route: variable is changed in one process only.');
}

/** Refuses the routes whose state would differ between processes, unless the user has allowed it. */
function refuseUnshared(context: Context): void {
  const allowed = context.setting(ownStateRoutes).map(namePattern);
  for (const { at, problem, routeId = '*' } of unsharedState(context)) {
    if (allowed.some((matches) => matches(routeId))) continue;
    const remedy = `If each process may keep its own, set ${ownStateRoutes.key}=${routeId}`;
    context.error('unshared-state', `${problem} ${remedy}`, { at });
  }
}

export function shareAmongWorkers(load: LoadContext): void {
  load.addPolicy((route): RoutePolicy => {
    noteLastingVariables({ variableReceive: route.model.variableReceive }, route);
    return {
      wrapStep(processor, { options }, step) {
        noteLastingVariables(options, step);
        return processor;
      },
      wrapConsumer: (consumer) =>
        consumer.internal || consumer.spreads ? consumer : onlyWhenLeading(consumer, route),
    };
  });
  load.afterCompile(() => refuseUnshared(load));
}
