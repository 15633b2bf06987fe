import type * as Api from '@opentelemetry/api';
import { andThen, attempt, ensure } from '../../core/awaitable.js';
import type { LoadContext, RoutePolicy } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import type { Headers } from '../../core/headers.js';
import { toException } from '../../core/java/exceptions.js';
import type { Log } from '../../core/log.js';
import type { Processor } from '../../core/processor.js';
import { namePattern } from '../../core/java/name-pattern.js';
import { OBSERVER_ORDER } from '../endpoint-names.js';
import { traceExclude, traceSteps } from '../settings.js';
import { endpointShape, routeShape, type Shape, stepShape } from './shapes.js';
import { type Tracing, tracingOf } from './tracer.js';

/* The trace travels on the exchange within a process, and in the message's headers between them. */

const TRACE_HEADERS = ['traceparent', 'tracestate'];

const HEADERS: Api.TextMapGetter<Headers> & Api.TextMapSetter<Headers> = {
  keys: () => TRACE_HEADERS,
  get(headers, name) {
    const value = headers.get(name);
    return typeof value === 'string' || Buffer.isBuffer(value) ? value.toString() : undefined;
  },
  set: (headers, name, value) => void headers.set(name, value),
};

class Spans {
  constructor(
    private readonly tracing: Tracing,
    private readonly log: Log,
  ) {}

  around(processor: Processor, shapeOf: (exchange: Exchange) => Shape): Processor {
    const { api, tracer } = this.tracing;
    return (exchange) => {
      const outer = exchange.span;
      const shape = shapeOf(exchange);
      const kind = api.SpanKind[shape.kind];
      const span = tracer.startSpan(shape.name, { kind }, this.contextOf(exchange));
      exchange.span = span.spanContext();
      const end = (error?: Error): void => {
        // The outermost stays, so that the record of a failure has the trace id too.
        if (outer) exchange.span = outer;
        if (span.isRecording()) this.describe(span, shape, exchange, error);
        span.end();
      };
      const outcome = attempt(
        () => processor(exchange),
        (thrown) => {
          end(toException(thrown));
          throw thrown;
        },
      );
      return andThen(outcome, () => end());
    };
  }

  /** The headers name the current span only while the message is being sent. */
  carrying(producer: Processor): Processor {
    const { propagator } = this.tracing;
    if (!propagator) return producer;
    return (exchange) => {
      const before = TRACE_HEADERS.map((name) => [name, exchange.headers.get(name)] as const);
      propagator.inject(this.contextOf(exchange), exchange.headers, HEADERS);
      return ensure(
        () => producer(exchange),
        () => {
          for (const [name, value] of before)
            if (value === undefined) exchange.headers.delete(name);
            else exchange.headers.set(name, value);
        },
      );
    };
  }

  private contextOf({ span, headers }: Exchange): Api.Context {
    const { api, propagator } = this.tracing;
    if (span) return api.trace.setSpanContext(api.ROOT_CONTEXT, span as Api.SpanContext);
    return propagator?.extract(api.ROOT_CONTEXT, headers, HEADERS) ?? api.ROOT_CONTEXT;
  }

  /** At the end, when the secrets that the message brought are known. */
  private describe(span: Api.Span, shape: Shape, exchange: Exchange, error?: Error): void {
    const mask = (text: string): string => this.log.mask(text, exchange);
    span.updateName(mask(shape.name));
    span.setAttribute('exchangeId', exchange.id);
    const attributes = { ...shape.attributes, ...shape.outcome?.(exchange, error) };
    for (const [name, value] of Object.entries(attributes))
      if (value !== undefined)
        span.setAttribute(name, typeof value === 'string' ? mask(value) : value);
    if (!error) return;
    const message = mask(error.message);
    span.setStatus({ code: this.tracing.api.SpanStatusCode.ERROR, message });
    span.addEvent('exception', { 'exception.type': error.name, 'exception.message': message });
  }
}

export async function addSpans(load: LoadContext): Promise<void> {
  const spans = new Spans(await tracingOf(load), load.log);
  const patterns = load.setting(traceExclude).map(namePattern);
  const isExcluded = (name: string): boolean =>
    patterns.some((matches) => matches(name) || matches(name.replace('://', ':')));
  const coversSteps = load.setting(traceSteps);
  load.addPolicy(({ info }): RoutePolicy => ({
    order: OBSERVER_ORDER,
    wrapRoute: (steps) =>
      isExcluded(info.endpoint) ? steps : spans.around(steps, routeShape(info, load.log)),
    wrapStep: (processor, _, { step }) =>
      coversSteps && step && !isExcluded(step.id) && !/^toD?$/.test(step.name)
        ? spans.around(processor, stepShape(step))
        : processor,
    wrapProducer(producer, endpoint) {
      const shape = endpointShape(endpoint);
      const send = shape.kind === 'INTERNAL' ? producer : spans.carrying(producer);
      return isExcluded(endpoint.uri) ? send : spans.around(send, () => shape);
    },
  }));
}
