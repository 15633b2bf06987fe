import type { ApplicationControl } from './context.js';
import type { Exchange } from './exchange.js';
import { JavaException } from './java/exceptions.js';
import type { NamedValues } from './named-values.js';

export interface VariableAccess {
  get(exchange: Exchange): unknown;
  set(exchange: Exchange, value: unknown): void;
  /** The name `*` removes every variable of the scope. */
  remove(exchange: Exchange): void;
}

/** Reaches a variable by `name`, `global:name`, `route:name`, `route:routeId:name` or `group:id:name`. */
export function variableAccess(fullName: string, application: ApplicationControl): VariableAccess {
  const [scopeOf, name] = locate(fullName, application);
  return {
    get: (exchange) => scopeOf(exchange).getByKey(name) ?? null,
    set(exchange, value) {
      if (value === null || value === undefined) scopeOf(exchange).delete(name);
      else scopeOf(exchange).setByKey(name, name, value);
    },
    remove(exchange) {
      if (name === '*') scopeOf(exchange).clear();
      else scopeOf(exchange).delete(name);
    },
  };
}

type Scope = (exchange: Exchange) => NamedValues;

function locate(fullName: string, application: ApplicationControl): [Scope, string] {
  const [, scope, rest = ''] = /^(global|route|group|exchange):(.*)$/s.exec(fullName) ?? [];
  const { globalVariables } = application;
  if (scope === 'global') return [() => globalVariables, rest];
  if (scope === 'group') return [() => globalVariables, fullName];
  if (scope !== 'route') return [(exchange) => exchange.variables, scope ? rest : fullName];
  const colon = rest.indexOf(':');
  const routeId = colon < 0 ? undefined : rest.slice(0, colon);
  const routeScope: Scope = (exchange) => {
    const route =
      routeId === undefined
        ? exchange.route
        : application.routes().find(({ id }) => id === routeId);
    if (route) return route.variables;
    throw new JavaException(
      'java.lang.IllegalArgumentException',
      `No route for the variable ${fullName}`,
    );
  };
  return [routeScope, rest.slice(colon + 1)];
}
