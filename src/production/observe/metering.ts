import { performance } from 'node:perf_hooks';
import type { Awaitable } from '../../core/awaitable.js';
import type { LoadContext, RoutePolicy } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import type { Processor } from '../../core/processor.js';
import { baseUri, OBSERVER_ORDER } from '../endpoint-names.js';
import { exchangeEvents, messageHistory } from '../settings.js';
import { entryOf, metersOf, Outcomes, RouteMeters } from './meters.js';

type Ended = (exchange: Exchange, time: number, failed: boolean) => void;

function timed(processor: Processor, ended: Ended): Processor {
  // Apart from the rest, so that the synchronous path allocates no closure.
  const after = (waiting: Promise<void>, exchange: Exchange, began: number): Promise<void> =>
    waiting.then(
      () => ended(exchange, performance.now() - began, false),
      (error: unknown) => {
        ended(exchange, performance.now() - began, true);
        throw error;
      },
    );
  return (exchange) => {
    const began = performance.now();
    let waiting: Awaitable<void>;
    try {
      waiting = processor(exchange);
    } catch (error) {
      ended(exchange, performance.now() - began, true);
      throw error;
    }
    if (waiting !== undefined) return after(waiting, exchange, began);
    ended(exchange, performance.now() - began, false);
    return undefined;
  };
}

const timedInto = (outcomes: Outcomes, processor: Processor): Processor =>
  timed(processor, (_, time, failed) => outcomes[failed ? 'failed' : 'succeeded'].record(time));

function isRedelivered({ headers }: Exchange): boolean {
  const mark =
    headers.getByKey('jmsredelivered') ??
    headers.getByKey('camelspringrabbitmqredelivered') ??
    headers.getByKey('camelrabbitmqredelivered');
  return mark === true;
}

function meteredRoute(meters: RouteMeters, steps: Processor, mayRedeliver: boolean): Processor {
  const run = timed(steps, (exchange, time, failed) => {
    meters.inFlight--;
    const outcomes = exchange.depth > 1 ? meters.called : meters.own;
    (failed ? outcomes.failed : outcomes.succeeded).record(time);
    if (exchange.handled && !failed) outcomes.handled++;
  });
  return (exchange) => {
    meters.inFlight++;
    if (mayRedeliver && isRedelivered(exchange)) meters.own.redelivered++;
    return run(exchange);
  };
}

export function addMetering(load: LoadContext): void {
  const all = metersOf(load.application);
  const timesSteps = load.setting(messageHistory);
  const timesEndpoints = load.setting(exchangeEvents);
  load.own({
    open() {
      if (all.hasStarted) all.reloadedRoutes += load.application.routes().length;
      all.hasStarted = true;
    },
  });
  load.addPolicy(({ info }): RoutePolicy => {
    const meters = entryOf(all.routes, info.id, RouteMeters);
    const mayRedeliver = !/^(direct|seda|timer|rest|platform-http):/.test(info.endpoint);
    return {
      order: OBSERVER_ORDER,
      wrapRoute: (steps) => meteredRoute(meters, steps, mayRedeliver),
      wrapStep: (processor, _, { step }) =>
        timesSteps && step
          ? timedInto(entryOf(meters.steps, step.id, Outcomes), processor)
          : processor,
      wrapProducer(producer, { uri, scheme, dynamic, log }) {
        if (!timesEndpoints) return producer;
        // A URI from a message would make a new series for each message.
        const name = dynamic ? `${scheme}://` : baseUri(uri, log);
        return timedInto(entryOf(meters.endpoints, name, Outcomes), producer);
      },
    };
  });
}
