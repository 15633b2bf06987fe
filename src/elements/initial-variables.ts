import type { LoadContext } from '../core/context.js';
import { Exchange } from '../core/exchange.js';
import { parseNumber } from '../core/java/numbers.js';
import { variableAccess } from '../core/variables.js';

/** Sets the variables that `camel.variable.*` declares: `name`, `route.id.name` or `group.id.name`. */
export function addInitialVariables(
  load: LoadContext,
  declared: ReadonlyMap<string, string>,
): void {
  const { application, log } = load;
  for (const [key, written] of declared) {
    const [, scope, id, name] = /^(route|group)\.([^.]+)\.(.+)$/.exec(key) ?? [];
    const fullName = scope ? `${scope}:${id}:${name}` : `global:${key.replace(/^global\./, '')}`;
    const isResource = written.startsWith('resource:');
    const text = isResource ? load.resource(written).text : written;
    const start = (): void => {
      if (scope === 'route' && !application.routes().some((route) => route.id === id))
        log.write('warn', `camel.variable.${key} has no effect: no route has the id "${id}".`);
      else
        variableAccess(fullName, application).set(new Exchange(), isResource ? text : typed(text));
    };
    // Shared, so that a reload keeps what routes have made of a variable unless its property changed.
    load.shared(`variable ${fullName}=${text}`, () => ({ start }));
  }
}

/** As in Camel, only plain digits make a number. */
function typed(text: string): unknown {
  if (/^\d+$/.test(text)) return parseNumber(text);
  return /^(true|false)$/i.test(text) ? text.toLowerCase() === 'true' : text;
}
