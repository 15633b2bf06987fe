import type { Application } from '../../runtime/application.js';
import { namePattern } from '../../core/java/name-pattern.js';
import { baseUri } from '../endpoint-names.js';
import { consumerChecks, healthExclude, producerChecks } from '../settings.js';

/** One entry of Camel's health document. */
export interface Check {
  readonly name: string;
  readonly status: 'UP' | 'DOWN';
  readonly message?: string;
  readonly data?: Readonly<Record<string, string>>;
}

export function check(name: string, problem: string | undefined, data?: Check['data']): Check {
  return problem === undefined
    ? { name, status: 'UP', data }
    : { name, status: 'DOWN', message: problem, data };
}

/** The consumers, the producers' connections and the stores, as they are now. */
export function connectionChecks({
  current,
  consumers,
  sharedServices,
  log,
}: Application): Check[] {
  if (!current) return [];
  const { scope } = current;
  const excluded = scope.setting(healthExclude).map(namePattern);
  const checks: Check[] = [];
  const add = (kind: string, id: string, problem?: string, data?: Check['data']): void => {
    const name = `${kind}:${id}`;
    if (!excluded.some((matches) => matches(name) || matches(id)))
      checks.push(check(log.mask(name), problem && log.mask(problem), data));
  };
  // A route that was stopped on purpose is no fault.
  for (const { route, problem } of scope.setting(consumerChecks) ? consumers : []) {
    const data = { 'route.id': route.id, 'endpoint.uri': baseUri(route.endpoint, log) };
    if (!route.stopped) add('consumer', route.id, problem, data);
  }
  for (const [key, { service }] of sharedServices) {
    const kind = key.startsWith('state:') ? 'state' : 'producer';
    if (service.description === undefined || !('problem' in service)) continue;
    if (kind === 'producer' && !scope.setting(producerChecks)) continue;
    service.recheck?.();
    add(kind, service.description, service.problem);
  }
  return checks;
}
