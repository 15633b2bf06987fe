import type { Exchange } from '../core/exchange.js';
import type { Log } from '../core/log.js';
import type { RouteModel, StepModel } from '../core/model.js';
import type { Position } from '../core/source.js';
import type { Transaction } from '../core/transaction.js';
import { Camera, type Snapshot } from './snapshot.js';
import type { ValueLimits } from './values.js';
import { Veil } from './veil.js';

export interface HistoryLimits extends ValueLimits {
  readonly length: number;
  readonly size: number;
  readonly steps: number;
}

/** A place that messages pass: a step, or the start of a route. */
export interface Station {
  readonly model: RouteModel | StepModel;
  readonly routeId: string;
  readonly at: Position;
  /** How many steps of its route lie around it. */
  readonly nesting: number;
}

export interface Visit {
  readonly station: Station;
  readonly depth: number;
  readonly before: Snapshot;
  /** These three are set when it ends. */
  after?: Snapshot;
  time?: number;
  error?: string;
}

/** One message's way through the routes, with the copies that splits and wire taps made of it. */
export class Trace {
  readonly began = Date.now();
  readonly visits: Visit[] = [];
  readonly veil: Veil;
  readonly camera: Camera;
  /** Visits past the limit. */
  omitted = 0;
  underWay = 0;
  hadFailure = false;
  forgotten = false;
  /** Rises with each change, so that the page knows when to ask again. */
  revision = 0;
  /** The time that its snapshots took, which is not the routes' own. */
  overhead = 0;
  private readonly routeDepths = new Map<string, number>();

  constructor(
    readonly id: number,
    log: Log,
    transaction: Transaction,
    limits: ValueLimits,
  ) {
    this.veil = new Veil(log, transaction);
    this.camera = new Camera(this.veil, limits);
  }

  /** A route that is called lies one deeper than the step that calls it. */
  depthOf({ model, routeId, nesting }: Station, { depth, trail }: Exchange): number {
    if (model.kind === 'route') {
      const caller = this.visits.findLast(({ station }) => station.at === trail?.step.at);
      this.routeDepths.set(routeId, depth > 1 && caller ? caller.depth + 1 : 0);
    }
    return (this.routeDepths.get(routeId) ?? 0) + nesting;
  }

  snapshot(exchange: Exchange): Snapshot {
    const began = performance.now();
    const snapshot = this.camera.take(exchange);
    this.overhead += performance.now() - began;
    return snapshot;
  }
}

/** The latest messages, bounded in number and in size. */
export class History {
  private readonly traces = new Map<number, Trace>();
  private readonly byTransaction = new WeakMap<Transaction, Trace>();
  /** The one on the page, which a busy route must not push out while it is being read. */
  private pinned: Trace | undefined;
  private count = 0;

  constructor(
    private readonly log: Log,
    public limits: HistoryLimits,
  ) {}

  /** Latest first. */
  recent(): Trace[] {
    return [...this.traces.values()].reverse();
  }

  pin(id: number): Trace | undefined {
    const trace = this.pinned?.id === id ? this.pinned : this.traces.get(id);
    this.pinned = trace ?? this.pinned;
    return trace;
  }

  traceOf({ transaction }: Exchange): Trace {
    let trace = this.byTransaction.get(transaction);
    if (trace) return trace;
    trace = new Trace(++this.count, this.log, transaction, this.limits);
    this.byTransaction.set(transaction, trace);
    this.traces.set(trace.id, trace);
    this.trim();
    return trace;
  }

  /** Undefined once the trace is full. */
  begin(trace: Trace, station: Station, exchange: Exchange): Visit | undefined {
    const { steps, size } = this.limits;
    trace.underWay++;
    trace.revision++;
    const unread = trace.forgotten && trace !== this.pinned;
    if (unread || trace.visits.length >= steps || trace.camera.size > size / 4) {
      trace.omitted++;
      return undefined;
    }
    const depth = trace.depthOf(station, exchange);
    const visit = { station, depth, before: trace.snapshot(exchange) };
    trace.visits.push(visit);
    return visit;
  }

  end(
    trace: Trace,
    visit: Visit | undefined,
    exchange: Exchange,
    time: number,
    error?: string,
  ): void {
    trace.hadFailure ||= error !== undefined;
    trace.revision++;
    if (visit) {
      Object.assign(visit, { after: trace.snapshot(exchange), time, error });
      this.trim();
    }
    if (--trace.underWay === 0) trace.camera.rest();
  }

  private trim(): void {
    let size = 0;
    for (const { camera } of this.traces.values()) size += camera.size;
    for (const trace of this.traces.values()) {
      const fits = this.traces.size <= this.limits.length && size <= this.limits.size;
      if (fits || this.traces.size === 1) return;
      this.traces.delete(trace.id);
      trace.forgotten = true;
      size -= trace.camera.size;
    }
  }
}
