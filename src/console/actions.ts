import * as z from 'zod';
import { endsWithin } from '../core/awaitable.js';
import { Exchange } from '../core/exchange.js';
import { isDomValue, isLazySequence } from '../core/java/types.js';
import type { Application } from '../runtime/application.js';
import { tryExpression } from '../runtime/evaluate.js';
import type { RunningConsumer } from '../runtime/running-consumer.js';
import { MASK } from '../support/logging/masks.js';
import { describeFailure } from './capture.js';
import type { History, Trace } from './history.js';
import { Refusal } from './refusal.js';
import { revive, secretsOf } from './revive.js';
import { captureValue } from './values.js';
import { Veil } from './veil.js';

// After this the page follows a slow message as it follows any other.
const PATIENCE_MS = 1000;
const MOST_ITEMS = 1000;

const SEND = z.strictObject({
  route: z.string(),
  /** The message to start from, for a replay. */
  message: z.int().optional(),
  body: z.string().optional(),
  headers: z.array(z.tuple([z.string().min(1), z.string()])).optional(),
});

const EVALUATE = z.strictObject({
  language: z.string(),
  expression: z.string(),
  predicate: z.boolean().default(false),
  message: z.int().optional(),
  visit: z.int().default(0),
  moment: z.enum(['before', 'after']).default('before'),
});

const SWITCH = z.strictObject({ route: z.string(), running: z.boolean() });

function checked<T>(schema: z.ZodType<T>, input: unknown): T {
  const { success, data, error } = schema.safeParse(input);
  if (success) return data;
  throw new Refusal(
    400,
    error.issues
      .map(({ path, message }) => `${path.join('.') || 'request'}: ${message}`)
      .join('; '),
  );
}

/** All that the page can do to the application. */
export class Actions {
  constructor(
    private readonly application: Application,
    private readonly history: History,
  ) {}

  trace(id: number): Trace {
    const trace = this.history.pin(id);
    if (trace?.visits.length) return trace;
    throw new Refusal(404, `Message ${id} is no longer in the history.`);
  }

  /** Hands a message straight to a route, whatever that takes its messages from. */
  async send(input: unknown): Promise<object> {
    const { route, message, ...edits } = checked(SEND, input);
    const consumer = this.consumerOf(route);
    let exchange = new Exchange();
    if (message === undefined) {
      exchange.pattern = 'InOut';
      exchange.body = edits.body || null;
      exchange.headers.setAll(edits.headers ?? []);
    } else {
      const { visits, veil } = this.trace(message);
      const [{ before, station }] = visits as [Trace['visits'][number]];
      exchange = revive(before, veil, edits);
      // Such a route had moved the body into a variable before the console saw it.
      if (station.model.kind === 'route' && station.model.variableReceive !== undefined)
        exchange.body ??= exchange.variables.get(station.model.variableReceive) ?? null;
    }
    const { id } = this.history.traceOf(exchange);
    this.history.pin(id);
    await endsWithin(PATIENCE_MS, consumer.dispatch(exchange));
    return { id };
  }

  async evaluate(input: unknown): Promise<object> {
    const { language, expression, predicate, message, visit, moment } = checked(EVALUATE, input);
    const { current, log, registry } = this.application;
    if (!current) throw new Refusal(409, 'No routes are running.');
    if (!registry.has('languages', language))
      throw new Refusal(400, `"${language}" is not a language.`);
    const { exchange, secrets } = this.subject(message, visit, moment);
    const veil = new Veil(log, exchange.transaction);
    try {
      const trial = {
        language,
        text: expression,
        role: predicate ? 'predicate' : 'value',
      } as const;
      const { diagnostics, outcome } = await tryExpression(current, trial, exchange);
      if (!outcome) return { error: veil.mask(diagnostics.map((one) => one.message).join('\n')) };
      const { type, text, partial } = captureValue(
        firstItems(outcome.value),
        exchange,
        veil,
        this.history.limits,
      );
      // A short secret, such as a PIN, is too common to be searched for within a text.
      return { type, text: secrets.includes(text) ? MASK : text, partial };
    } catch (thrown) {
      return { error: describeFailure(thrown, veil) };
    }
  }

  async switchRoute(input: unknown): Promise<object> {
    const { route, running } = checked(SWITCH, input);
    this.consumerOf(route);
    const { application } = this;
    await (running ? application.startRoute(route) : application.stopRoute(route));
    application.log.write('info', `The console ${running ? 'started' : 'stopped'} route ${route}`);
    return {};
  }

  private subject(
    message: number | undefined,
    index: number,
    moment: 'before' | 'after',
  ): { exchange: Exchange; secrets: string[] } {
    if (message === undefined) return { exchange: new Exchange(), secrets: [] };
    const { visits, veil } = this.trace(message);
    const visit = visits[index];
    if (!visit) throw new Refusal(404, `Message ${message} has no step ${index}.`);
    const snapshot = visit[moment] ?? visit.before;
    const exchange = revive(snapshot, veil);
    exchange.route = this.application.routes().find(({ id }) => id === visit.station.routeId);
    exchange.fromRoute = exchange.route;
    return { exchange, secrets: secretsOf(snapshot, veil) };
  }

  private consumerOf(id: string): RunningConsumer {
    const consumer = this.application.consumers.find(({ route }) => route.id === id);
    if (consumer) return consumer;
    throw new Refusal(404, `No route has the id "${id}".`);
  }
}

function firstItems(value: unknown): unknown {
  if (!isLazySequence(value) || isDomValue(value)) return value;
  const items = [];
  for (const item of value) if (items.push(item) === MOST_ITEMS) return [...items, '…'];
  return items;
}
