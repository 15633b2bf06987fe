import type { Log } from '../core/log.js';
import type { Diagnostic } from '../core/problems.js';
import { type Box, type Graph, graphOf } from '../diagram/graph.js';
import { toSvg } from '../diagram/svg.js';
import { plainDiagnostic } from '../project/plain-diagnostic.js';
import type { Application } from '../runtime/application.js';
import type { RouteSet } from '../runtime/loader.js';
import type { Capture } from './capture.js';
import type { History, Station, Trace } from './history.js';
import { SECTIONS, type Snapshot } from './snapshot.js';
import { SourceView } from './source-view.js';
import type { Value } from './values.js';

const PREVIEW_LENGTH = 120;

interface Drawing {
  readonly set: RouteSet | undefined;
  readonly graph: Graph | undefined;
  /** Differs between loads, and between runs. */
  readonly version: string;
}

/** All that the page reads, as masked plain data. */
export class Views {
  diagnostics: readonly Diagnostic[] = [];
  private drawing: Drawing = { set: undefined, graph: undefined, version: '' };
  /** Also of earlier loads, whose messages may still be in the history. */
  private readonly boxes = new WeakMap<Station['model'], Box>();
  private readonly source: SourceView;
  private readonly log: Log;
  private readonly run = Date.now().toString(36);
  private loads = 0;

  constructor(
    private readonly application: Application,
    private readonly history: History,
    private readonly capture: Capture,
  ) {
    this.log = application.log;
    this.source = new SourceView(this.log);
  }

  /** The graph of the running routes. */
  draw(): Drawing {
    const set = this.application.current;
    if (set === this.drawing.set) return this.drawing;
    const graph = set && graphOf(set, this.log);
    this.source.hide(graph?.secrets ?? []);
    for (const [model, box] of graph?.boxOf ?? []) this.boxes.set(model, box);
    return (this.drawing = { set, graph, version: `${this.run}-${++this.loads}` });
  }

  state(): object {
    const { graph, set, version } = this.draw();
    const { application, log } = this;
    const tallies = [...(graph?.boxOf ?? [])].flatMap(([model, { id }]) => {
      const tally = this.capture.tallies.get(model);
      return tally?.count ? [[id, tally] as const] : [];
    });
    return {
      name: log.mask(application.name),
      run: this.run,
      version,
      languages: application.registry.names('languages').sort(),
      routes: (set?.routes ?? []).map(({ info, model }) => ({
        id: info.id,
        from: graph?.boxOf.get(model)?.detail,
        box: graph?.boxOf.get(model)?.id,
        stopped: info.stopped,
      })),
      tallies: Object.fromEntries(tallies),
      diagnostics: this.diagnostics.map((diagnostic) => ({
        ...plainDiagnostic(diagnostic, log),
        source: this.source.excerpt(diagnostic.at, 1, 1),
      })),
      messages: this.history.recent().flatMap((trace) => this.summary(trace) ?? []),
    };
  }

  diagram(rowWidth: number | undefined): object {
    const { graph, version } = this.draw();
    return { version, svg: graph ? toSvg(graph, { live: true, rowWidth }) : null };
  }

  /** Visits point into one list of values, since most steps change little. */
  message(trace: Trace): object {
    const { graph } = this.draw();
    const { veil } = trace;
    const indexes = new Map<Value, number>();
    const indexOf = (value: Value): number => {
      if (!indexes.has(value)) indexes.set(value, indexes.size);
      return indexes.get(value) as number;
    };
    const shown = (snapshot: Snapshot): object => ({
      body: indexOf(snapshot.body),
      ...Object.fromEntries(
        SECTIONS.map((section) => [
          section,
          [...snapshot[section]].map(([name, value]) => [veil.mask(name), indexOf(value)]),
        ]),
      ),
    });
    const visits = trace.visits.map(({ station, depth, before, after, time, error }) => {
      const { model, routeId, at } = station;
      return {
        name: model.kind === 'route' ? 'from' : model.name,
        detail: this.boxes.get(model)?.detail ?? '',
        box: graph?.boxOf.get(model)?.id,
        route: routeId,
        depth,
        time,
        error: error && veil.mask(error),
        source: this.source.excerpt(at, 2, 4),
        before: shown(before),
        after: after && shown(after),
      };
    });
    // Masked once more, for the secrets that only a later step made known.
    const values = [...indexes.keys()].map(({ type, text, partial }) => ({
      type,
      text: veil.mask(text),
      partial,
    }));
    return { ...this.summary(trace), omitted: trace.omitted, visits, values };
  }

  private summary({
    id,
    began,
    visits,
    underWay,
    hadFailure,
    revision,
    veil,
  }: Trace): object | undefined {
    const [first] = visits;
    if (!first) return undefined;
    const ended = first.error !== undefined ? 'failed' : hadFailure ? 'recovered' : 'done';
    return {
      id,
      began,
      revision,
      route: first.station.routeId,
      status: underWay > 0 ? 'running' : ended,
      time: first.time,
      replayable: first.station.model.kind === 'route',
      preview: veil
        .mask(first.before.body.text.slice(0, 20 * PREVIEW_LENGTH))
        .slice(0, PREVIEW_LENGTH),
    };
  }
}
