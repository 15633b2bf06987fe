import type * as Api from '@opentelemetry/api';
import type * as Core from '@opentelemetry/core';
import type * as Exporter from '@opentelemetry/exporter-trace-otlp-proto';
import type * as Resources from '@opentelemetry/resources';
import type * as Sdk from '@opentelemetry/sdk-trace-node';
import { endsWithin } from '../../core/awaitable.js';
import type { Service } from '../../core/consumer.js';
import type { Context } from '../../core/context.js';
import type { Log } from '../../core/log.js';
import { LoadError } from '../../core/problems.js';
import { applicationName } from '../../runtime/settings.js';

const LAST_EXPORT_MS = 3000;

const EXPORTERS = new Map([
  ['http/protobuf', '@opentelemetry/exporter-trace-otlp-proto'],
  ['http/json', '@opentelemetry/exporter-trace-otlp-http'],
]);

export interface Tracing extends Service {
  readonly api: typeof Api;
  readonly tracer: Api.Tracer;
  /** Absent if OTEL_PROPAGATORS is `none`. */
  readonly propagator: Api.TextMapPropagator | undefined;
}

function exporterPackage(): string {
  const { env } = process;
  if ((env.OTEL_TRACES_EXPORTER || 'otlp') !== 'otlp')
    throw new LoadError('unsupported', 'OTEL_TRACES_EXPORTER must be otlp or none.');
  const protocol = env.OTEL_EXPORTER_OTLP_TRACES_PROTOCOL || env.OTEL_EXPORTER_OTLP_PROTOCOL;
  const name = EXPORTERS.get(protocol || 'http/protobuf');
  if (name) return name;
  throw new LoadError(
    'unsupported',
    `Traces cannot be sent by "${protocol}". Set OTEL_EXPORTER_OTLP_PROTOCOL to http/protobuf, with the collector's port 4318.`,
  );
}

function propagates(context: Context): boolean {
  const names = (process.env.OTEL_PROPAGATORS || 'tracecontext').split(/\s*,\s*/);
  // Baggage needs no code: it is a header, and headers are passed on.
  const others = names.filter((name) => !['tracecontext', 'baggage', 'none'].includes(name));
  if (others.length > 0)
    context.warn('unsupported', `Of OTEL_PROPAGATORS, ${others.join(', ')} is not supported.`);
  return names.includes('tracecontext');
}

/** Tells once of a collector that takes nothing, and again when it is back. */
function reporting(exporter: Sdk.SpanExporter, log: Log): Sdk.SpanExporter {
  let isFailing = false;
  return {
    shutdown: () => exporter.shutdown(),
    export(spans, done) {
      exporter.export(spans, (result) => {
        const { error } = result;
        if (error && !isFailing)
          log.write('warn', `Traces are being dropped: ${error.message || error.name}`);
        if (!error && isFailing) log.write('info', 'Traces are being taken again.');
        isFailing = error !== undefined;
        done(result);
      });
    },
  };
}

/** The application's tracer. The SDK itself reads the endpoint, headers, sampler and limits. */
export async function tracingOf(context: Context): Promise<Tracing> {
  const { OTLPTraceExporter } = await context.package<typeof Exporter>(exporterPackage());
  // Its ES module build is for bundlers only, so Node gives the CommonJS one.
  const { default: api } = await context.package<{ default: typeof Api }>('@opentelemetry/api');
  const core = await context.package<typeof Core>('@opentelemetry/core');
  const resources = await context.package<typeof Resources>('@opentelemetry/resources');
  const sdk = await context.package<typeof Sdk>('@opentelemetry/sdk-trace-node');
  const propagator = propagates(context) ? new core.W3CTraceContextPropagator() : undefined;
  return context.shared('tracing', (): Tracing => {
    const named = { 'service.name': context.setting(applicationName), 'process.pid': process.pid };
    const provider = new sdk.NodeTracerProvider({
      resource: resources
        .defaultResource()
        .merge(resources.resourceFromAttributes(named))
        .merge(resources.detectResources({ detectors: [resources.envDetector] })),
      spanProcessors: [new sdk.BatchSpanProcessor(reporting(new OTLPTraceExporter(), context.log))],
    });
    return {
      api,
      propagator,
      tracer: provider.getTracer('camel'),
      stop: async () =>
        void (await endsWithin(LAST_EXPORT_MS, provider.shutdown()).catch(() => undefined)),
    };
  });
}
