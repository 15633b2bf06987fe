import type { ApplicationControl } from '../../core/context.js';
import { metersOf, type Outcomes, type Timer } from './meters.js';

type Labels = Readonly<Record<string, string | number>>;

/** A metric and its series, in the form that prom-client merges and prints. */
export interface Family {
  readonly name: string;
  readonly help: string;
  readonly type: 'counter' | 'gauge' | 'summary' | 'histogram';
  /** How the series of several workers become one. */
  readonly aggregator: string;
  readonly values: { labels: Labels; value: number; metricName?: string }[];
}

const sum = (numbers: readonly number[]): number => numbers.reduce((a, b) => a + b, 0);

class Families {
  readonly byName = new Map<string, Family>();

  counter(name: string, help: string, labels: Labels, value: number): void {
    this.family(`${name}_total`, help, 'counter', 'sum').push({ labels, value });
  }

  gauge(name: string, help: string, labels: Labels, value: number, aggregator = 'max'): void {
    this.family(name, help, 'gauge', aggregator).push({ labels, value });
  }

  /** As Micrometer prints a timer: a summary without quantiles, and a gauge of the longest. */
  timer(stem: string, help: string, labels: Labels, timers: readonly Timer[]): void {
    const name = `${stem}_seconds`;
    this.family(name, help, 'summary', 'sum').push(
      { labels, metricName: `${name}_count`, value: sum(timers.map((one) => one.count)) },
      { labels, metricName: `${name}_sum`, value: sum(timers.map((one) => one.sum)) / 1000 },
    );
    const longest = Math.max(0, ...timers.map((one) => one.recentMax()));
    this.gauge(`${name}_max`, help, labels, longest / 1000);
  }

  private family(
    name: string,
    help: string,
    type: Family['type'],
    aggregator: string,
  ): Family['values'] {
    const family = this.byName.get(name) ?? { name, help, type, aggregator, values: [] };
    this.byName.set(name, family);
    return family.values;
  }
}

function addTotals(families: Families, labels: Labels, outcomes: readonly Outcomes[]): void {
  const count = (name: string, help: string, of: (one: Outcomes) => number): void =>
    families.counter(`camel_exchanges${name}`, help, labels, sum(outcomes.map(of)));
  count('', 'Messages that have ended', (one) => one.succeeded.count + one.failed.count);
  count('_succeeded', 'Messages that ended well', (one) => one.succeeded.count);
  count('_failed', 'Messages that failed', (one) => one.failed.count);
  count('_failures_handled', 'Failures that a handler dealt with', (one) => one.handled);
  count('_external_redeliveries', 'Messages that a broker sent again', (one) => one.redelivered);
  const timers = outcomes.flatMap(({ succeeded, failed }) => [succeeded, failed]);
  families.timer('camel_route_policy', 'Time in the route', labels, timers);
}

function addEvents(
  families: Families,
  labels: Labels,
  { succeeded, failed }: Outcomes,
  [good, bad]: readonly [string, string],
): void {
  const add = (eventType: string, timer: Timer): void => {
    const outcome = { eventType, failed: String(timer === failed), kind: 'CamelExchangeEvent' };
    if (timer.count === 0) return;
    const help = 'Time of whole messages, and of sends';
    families.timer('camel_exchange_event_notifier', help, { ...labels, ...outcome }, [timer]);
  };
  add(good, succeeded);
  add(bad, failed);
}

/** The application's figures, under the names and tags of Camel's Micrometer component. */
export function camelFamilies(
  application: ApplicationControl,
  nameOf: (uri: string) => string,
): Family[] {
  const families = new Families();
  const { routes: metered, reloadedRoutes } = metersOf(application);
  const routes = application.routes();
  const camelContext = application.name;
  if (camelContext === '') return [];
  const base = { camelContext, kind: 'CamelRoute' };

  const own = [...metered.values()].map((meters) => meters.own);
  addTotals(families, { ...base, eventType: 'context', routeId: '' }, own);
  for (const { id: routeId, endpoint } of routes) {
    const meters = metered.get(routeId);
    if (!meters) continue;
    const route = { camelContext, routeId };
    addTotals(families, { ...base, eventType: 'route', routeId }, [meters.own, meters.called]);
    const flying = { ...route, kind: 'CamelExchangeEvent' };
    families.gauge(
      'camel_exchanges_inflight',
      'Messages under way',
      flying,
      meters.inFlight,
      'sum',
    );
    const from = { ...route, endpointName: nameOf(endpoint) };
    addEvents(families, from, meters.own, ['ExchangeCompletedEvent', 'ExchangeFailedEvent']);
    for (const [endpointName, sends] of meters.endpoints) {
      const to = { ...route, endpointName };
      addEvents(families, to, sends, ['ExchangeSentEvent', 'ExchangeSentEvent']);
    }
    for (const [nodeId, { succeeded, failed }] of meters.steps) {
      const step = { ...route, kind: 'CamelMessageHistory', nodeId };
      families.timer('camel_message_history', 'Time in the step', step, [succeeded, failed]);
    }
  }

  const events = { ...base, eventType: 'RouteEvent' };
  const running = routes.filter(({ stopped }) => !stopped).length;
  families.gauge('camel_routes_added_routes', 'Routes that are loaded', events, routes.length);
  families.gauge('camel_routes_running_routes', 'Routes that take messages', events, running);
  families.gauge('camel_routes_reloaded_routes', 'Routes reloaded so far', events, reloadedRoutes);
  return [...families.byName.values()];
}
