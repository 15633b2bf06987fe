import type { Log } from '../core/log.js';
import type { ElementModel, EndpointModel, Options, RouteModel, StepModel } from '../core/model.js';
import type { Position } from '../core/source.js';
import type { RouteSet } from '../runtime/loader.js';
import { internalName } from '../support/logging/called-routes.js';
import { isPart, isRecord, Labels, placeholdersAfter } from './labels.js';

/** A step, or the start of a lane. Its text is masked, and of one line. */
export interface Box {
  /** Letters and digits only, so that every format takes it as it is. */
  readonly id: string;
  readonly kind: 'from' | 'handler' | 'send' | 'block' | 'step';
  readonly name: string;
  readonly detail: string;
  readonly at: Position;
  readonly disabled: boolean;
  /** No message goes on from here. */
  readonly ends: boolean;
  /** Side by side: the clauses of a choice, the receivers of a multicast. */
  readonly branches: readonly Branch[];
}

export interface Branch {
  readonly label: string;
  readonly boxes: readonly Box[];
}

/** A route, or a handler such as `onException`. */
export interface Lane {
  readonly id: string;
  readonly title: string;
  readonly boxes: readonly Box[];
}

export interface Graph {
  readonly lanes: readonly Lane[];
  /** From a step to the start of the route that it calls. */
  readonly calls: readonly (readonly [from: string, to: string])[];
  readonly boxOf: ReadonlyMap<RouteModel | StepModel, Box>;
  /** Texts of the route files that are masked here, though no rule of the log would find them. */
  readonly secrets: ReadonlySet<string>;
}

const FANS_OUT = new Set(['multicast', 'loadBalance']);
const ENDS = new Set(['stop', 'throwException', 'rollback']);

const isStep = (value: unknown): value is StepModel => isPart(value) && value.kind === 'step';

export function graphOf({ routes, elements }: RouteSet, log: Log): Graph {
  const builder = new GraphBuilder(new Labels(log));
  for (const { info, model } of routes) builder.addRoute(info.id, model);
  for (const element of elements) builder.addHandlers(element);
  return builder.finish();
}

class GraphBuilder {
  private readonly lanes: Lane[] = [];
  private readonly boxOf = new Map<RouteModel | StepModel, Box>();
  private readonly starts = new Map<string | undefined, Box>();
  private readonly sends: [Box, EndpointModel][] = [];
  private count = 0;

  constructor(private readonly labels: Labels) {}

  addRoute(id: string, route: RouteModel): void {
    const start = this.box('from', 'from', this.labels.endpoint(route.from), route.from.at);
    this.boxOf.set(route, start);
    this.starts.set(internalName(route.from), start);
    this.addLane(id, start, route.steps);
    for (const element of route.elements ?? []) this.addHandlers(element, id);
  }

  /** A lane for each list of steps in an element; a route configuration holds several. */
  addHandlers({ name, options, at }: ElementModel, owner?: string): void {
    const visit = (key: string, value: unknown): void => {
      if (Array.isArray(value)) for (const item of value) visit(key, item);
      if (!isRecord(value) || isPart(value)) return;
      const { steps, deadLetterUri } = value;
      const sendsOn = isPart(deadLetterUri) && deadLetterUri.kind === 'endpoint';
      if (!sendsOn && !(Array.isArray(steps) && steps.some(isStep))) {
        for (const [inner, item] of Object.entries(value)) if (inner !== 'at') visit(inner, item);
        return;
      }
      const start = this.box('handler', key, this.labels.options(value), at);
      if (sendsOn) this.sends.push([start, deadLetterUri]);
      const title = owner === undefined ? key : `${key} of ${owner}`;
      this.addLane(title, start, [steps].flat().filter(isStep));
    };
    if (name !== 'beans') visit(name, options);
  }

  finish(): Graph {
    this.starts.delete(undefined);
    const calls = this.sends.flatMap(([box, endpoint]) => {
      const start = this.starts.get(internalName(endpoint));
      return start && !box.disabled ? [[box.id, start.id] as const] : [];
    });
    return { lanes: this.lanes, calls, boxOf: this.boxOf, secrets: this.labels.secrets };
  }

  private addLane(title: string, start: Box, steps: readonly StepModel[]): void {
    const id = `lane${this.lanes.length + 1}`;
    this.lanes.push({ id, title: this.labels.line(title), boxes: [start, ...this.boxes(steps)] });
  }

  private box(kind: Box['kind'], name: string, detail: string, at: Position): Box {
    const id = `n${++this.count}`;
    return { id, kind, name, detail, at, disabled: false, ends: false, branches: [] };
  }

  private boxes(steps: readonly StepModel[]): Box[] {
    return steps.flatMap((step) => {
      const { name, options, parts, disabled, description } = step;
      const endpoints = parts.filter((part) => part.kind === 'endpoint');
      const fallback = description ?? (step.faulty ? placeholdersAfter(step.at) : '');
      const detail = this.labels.options(options) || this.labels.line(fallback);
      const plain = this.box(endpoints.length > 0 ? 'send' : 'step', name, detail, step.at);
      const branches = this.branches(step);
      const kind = branches.length > 0 ? 'block' : plain.kind;
      const box = { ...plain, kind, branches, disabled, ends: ENDS.has(name) && !disabled };
      this.boxOf.set(step, box);
      for (const endpoint of endpoints) this.sends.push([box, endpoint]);
      // It follows whichever of the other clauses ran.
      const last = isRecord(options.doFinally) ? this.clause('', options.doFinally) : undefined;
      if (!last) return box;
      return [box, { ...this.box('block', 'doFinally', '', step.at), branches: [last] }];
    });
  }

  /** Found by shape, not by name, so that the steps of plugins draw too. */
  private branches({ name, options, parts }: StepModel): Branch[] {
    const branches = Object.entries(options).flatMap(([key, value]): Branch[] => {
      const items = [value].flat();
      const steps = items.filter(isStep);
      if (FANS_OUT.has(name) && steps.length > 0)
        return steps.map((step) => ({ label: '', boxes: this.boxes([step]) }));
      if (steps.length > 0)
        return [{ label: key === 'steps' ? '' : key, boxes: this.boxes(steps) }];
      const clauses = items.filter(isRecord).filter((item) => Array.isArray(item.steps));
      return key === 'doFinally' ? [] : clauses.map((clause) => this.clause(key, clause));
    });
    // The step's own list comes first, wherever it was written; `otherwise` comes last.
    const rank = ({ label }: Branch): number => (label === '' ? 0 : label === 'otherwise' ? 2 : 1);
    branches.sort((a, b) => rank(a) - rank(b));
    const finals = isRecord(options.doFinally) ? [options.doFinally.steps].flat() : [];
    const rest = parts
      .filter(isStep)
      .filter((step) => !this.boxOf.has(step) && !finals.includes(step));
    if (rest.length > 0) branches.push({ label: '', boxes: this.boxes(rest) });
    const mayPass = name === 'filter' || (name === 'choice' && options.otherwise === undefined);
    return mayPass ? [...branches, { label: 'otherwise', boxes: [] }] : branches;
  }

  private clause(key: string, clause: Options): Branch {
    const boxes = this.boxes([clause.steps].flat().filter(isStep));
    const label = `${key} ${this.labels.options(clause)}`.trim();
    const off = clause.disabled === true;
    return { label, boxes: off ? boxes.map((box) => ({ ...box, disabled: true })) : boxes };
  }
}
