import type { RoutePolicy } from '../core/context.js';
import type { Exchange } from '../core/exchange.js';
import type { SourceFile } from '../core/source.js';
import type { StepInfo } from '../core/trail.js';
import type { Coverage } from './coverage.js';

const COMPUTE_ENDPOINTS = /^(toD|recipientList|routingSlip|dynamicRouter|enrich|poll\w*|wireTap)$/;

/** Watches the routes of one test from within. */
export class Probe implements RoutePolicy {
  // Innermost, so that a step which an intercept skips is not reached.
  readonly order = -1e6;
  /** Exchanges that came in from a consumer, in order. */
  readonly arrivals: Exchange[] = [];
  /** Messages name some endpoints, so not all are known beforehand. */
  computesEndpoints = false;
  lastStep: StepInfo | undefined;
  /** Once the test is over, whatever still runs stops at its next step. */
  isOver = false;

  constructor(
    private readonly coverage: Coverage,
    private readonly files: readonly SourceFile[],
  ) {}

  readonly wrapRoute: NonNullable<RoutePolicy['wrapRoute']> = (processor) => (exchange) => {
    if (exchange.depth === 1) this.arrivals.push(exchange);
    return processor(exchange);
  };

  readonly wrapStep: NonNullable<RoutePolicy['wrapStep']> = (processor, model, { step }) => {
    const { file, offset } = model.at;
    const isWritten = this.files.includes(file) && startsWithName(file.text, offset, model.name);
    const entry = isWritten ? this.coverage.entryFor(model) : undefined;
    this.computesEndpoints ||= COMPUTE_ENDPOINTS.test(model.name);
    return (exchange) => {
      if (this.isOver) return void (exchange.stopped = true);
      if (entry) entry.isReached = true;
      this.lastStep = step;
      return processor(exchange);
    };
  };
}

/** A step that camelts makes, as for a `rest` operation, stands at the place of something else. */
function startsWithName(text: string, offset: number, name: string): boolean {
  const [, written = ''] =
    /^[<"']?(?:\w+:(?=\w))?([\w-]+)/.exec(text.slice(offset, offset + 80)) ?? [];
  return written.replaceAll('-', '').toLowerCase() === name.toLowerCase();
}
