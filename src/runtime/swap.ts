import type { CompiledRoute } from './compile-route.js';
import type { RouteSet } from './loader.js';
import { RunningConsumer } from './running-consumer.js';

/** Consumers fed by other routes come first, so that they are ready; then `startupOrder`. */
function inStartOrder(routes: readonly CompiledRoute[]): CompiledRoute[] {
  const order = ({ model }: CompiledRoute): number => model.options.startupOrder ?? 1000;
  const outer = ({ consumer }: CompiledRoute): number => (consumer.internal ? 0 : 1);
  return routes.toSorted((a, b) => outer(a) - outer(b) || order(a) - order(b));
}

/**
 * Moves from the running consumers to those of a new set of routes, and gives the new list.
 * If anything fails to start, the old ones go on as they were.
 */
export async function swap(
  running: readonly RunningConsumer[],
  next: RouteSet,
): Promise<RunningConsumer[]> {
  await next.load.lifetime.start();

  const unclaimed = new Map<string, RunningConsumer[]>();
  for (const old of running) {
    const { consumerKey } = old.target;
    unclaimed.set(consumerKey, [...(unclaimed.get(consumerKey) ?? []), old]);
  }
  const formerTargets = new Map(running.map((old) => [old, old.target]));
  const consumers = inStartOrder(next.routes).map((route) => {
    const kept = unclaimed.get(route.consumerKey)?.shift();
    if (!kept) return new RunningConsumer(route);
    // A route that a control command stopped or started stays so.
    if (kept.target.model.options.autoStartup === route.model.options.autoStartup)
      route.info.stopped = kept.route.stopped;
    kept.target = route;
    return kept;
  });
  const leaving = [
    ...[...unclaimed.values()].flat(),
    ...consumers.filter(({ route }) => route.stopped),
  ];
  const wanted = consumers.filter(({ route }) => !route.stopped);

  try {
    // Started in one turn of the event loop, so that no request sees half of the change.
    await Promise.all(wanted.filter(({ consumer }) => consumer.overlaps).map((one) => one.start()));
    await Promise.all(leaving.map((one) => one.stop()));
    for (const one of wanted) await one.start();
    await next.load.lifetime.open();
    return consumers;
  } catch (error) {
    for (const [old, target] of formerTargets) old.target = target;
    const restart = (overlaps: boolean): Promise<unknown> =>
      Promise.allSettled(
        running
          .filter(
            ({ route, consumer }) => !route.stopped && (consumer.overlaps ?? false) === overlaps,
          )
          .map((one) => one.start()),
      );
    await restart(true);
    await Promise.allSettled(
      consumers
        .filter((one) => !formerTargets.has(one) || one.route.stopped)
        .map((one) => one.stop()),
    );
    await restart(false);
    throw error;
  }
}
