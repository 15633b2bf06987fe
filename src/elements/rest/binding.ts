import { andThen, attempt, type Awaitable, ensure } from '../../core/awaitable.js';
import type { Exchange } from '../../core/exchange.js';
import { isBinary, toDocumentText } from '../../core/java/text.js';
import { toException } from '../../core/java/exceptions.js';
import type { Log } from '../../core/log.js';
import type { Processor } from '../../core/processor.js';
import { essenceOf } from '../../support/http/media-types.js';
import { isEmptyBody, type MessageCheck } from '../../support/http/rest/contract-checks.js';
import { headerText } from '../../support/http/wire-headers.js';
import type { Codec, Syntax } from './codecs.js';
import type { Inherited } from './options.js';

/** What happens to the messages of one operation before and after its route. */
export interface BindingRules extends Inherited {
  readonly consumes?: string | undefined;
  readonly produces?: string | undefined;
  readonly defaults?: readonly (readonly [string, unknown])[] | undefined;
  readonly checkRequest?: MessageCheck | undefined;
  readonly checkResponse?: MessageCheck | undefined;
  /** Answers in place of a route's steps. */
  readonly answer?: Processor | undefined;
}

const STATUS = 'CamelHttpResponseCode';

function syntaxOf(types: string | undefined): Syntax | undefined {
  if (types === undefined || types === '*/*') return undefined;
  return /json/i.test(types) ? 'json' : /xml/i.test(types) ? 'xml' : undefined;
}

function answerPlainly(exchange: Exchange, status: number, text: string | null): void {
  exchange.headers.set(STATUS, status);
  exchange.headers.set('Content-Type', 'text/plain; charset=utf-8');
  exchange.body = text;
}

export class Binding {
  private readonly produces: readonly string[];
  private readonly declared: { consumes: Syntax | undefined; produces: Syntax | undefined };
  private readonly unreadable = new WeakMap<Exchange, Error>();

  constructor(
    private readonly rules: BindingRules,
    private readonly codecs: ReadonlyMap<Syntax, Codec | undefined>,
    private readonly cors: ((request: Exchange) => [string, string][]) | undefined,
    private readonly log: Log,
  ) {
    this.produces = rules.produces?.split(',').map((type) => type.trim()) ?? [];
    this.declared = { consumes: syntaxOf(rules.consumes), produces: syntaxOf(rules.produces) };
  }

  /** Goes around the whole route, so that what an error handler answers is bound too. */
  aroundRoute(steps: Processor): Processor {
    const { cors } = this;
    const route = this.rules.answer ?? steps;
    if (!cors) return (exchange) => this.serve(exchange, route);
    return (exchange) => {
      const headers = cors(exchange);
      return ensure(
        () => this.serve(exchange, route),
        () => exchange.headers.setAll(headers),
      );
    };
  }

  /** A body that does not parse fails at the first step, where error handlers can catch it. */
  aroundFirstStep(step: Processor): Processor {
    if (this.codecs.size === 0) return step;
    return (exchange) => {
      const error = this.unreadable.get(exchange);
      if (error) throw error;
      return step(exchange);
    };
  }

  private serve(exchange: Exchange, route: Processor): Awaitable<void> {
    const { rules } = this;
    const complaint = rules.checkRequest?.(exchange);
    if (complaint !== undefined) {
      answerPlainly(exchange, 400, complaint);
      return undefined;
    }
    for (const [name, value] of rules.defaults ?? [])
      if (!exchange.headers.has(name)) exchange.headers.set(name, value);
    const accepted = syntaxOf(headerText(exchange, 'accept'));
    const sent = this.requestSyntax(exchange);
    const proceed = (): Awaitable<void> =>
      andThen(route(exchange), () => this.bindReply(exchange, accepted, sent));
    const codec = sent && this.codecs.get(sent);
    if (!codec) return proceed();
    const parsed = attempt(
      () => andThen(codec.read(exchange), () => true),
      (error) => this.noteUnreadable(exchange, toException(error), sent),
    );
    return andThen(parsed, (goesOn) => (goesOn ? proceed() : undefined));
  }

  private noteUnreadable(exchange: Exchange, error: Error, syntax: Syntax): boolean {
    if (this.rules.clientRequestValidation) {
      answerPlainly(
        exchange,
        400,
        syntax === 'json' ? 'Invalid JSon payload.' : 'Invalid XML payload.',
      );
      return false;
    }
    exchange.headers.set(STATUS, 400);
    if (this.rules.answer) throw error;
    this.unreadable.set(exchange, error);
    return true;
  }

  private requestSyntax(exchange: Exchange): Syntax | undefined {
    const { codecs } = this;
    if (codecs.size === 0 || isEmptyBody(exchange)) return undefined;
    const type = headerText(exchange, 'content-type');
    if (!isBinary(exchange.body) || essenceOf(type ?? '').startsWith('multipart/'))
      return undefined;
    const named = syntaxOf(type) ?? this.declared.consumes;
    if (named && codecs.has(named)) return named;
    if (codecs.size === 1) return codecs.has('json') ? 'json' : 'xml';
    return /^\s*</.test(toDocumentText(exchange.body, exchange) ?? '') ? 'xml' : 'json';
  }

  private bindReply(exchange: Exchange, accepted?: Syntax, sent?: Syntax): Awaitable<void> {
    const { rules, codecs } = this;
    const status = Number(headerText(exchange, 'camelhttpresponsecode'));
    if (status >= 300 && rules.skipBindingOnErrorCode !== false) return undefined;
    let type = headerText(exchange, 'content-type');
    if (type === undefined) {
      type = this.typeFor(accepted, sent);
      if (type !== undefined) exchange.headers.set('Content-Type', type);
    }
    const { body } = exchange;
    const syntax = codecs.size > 0 && body !== null && !isBinary(body) && syntaxOf(type);
    const codec = syntax && codecs.get(syntax);
    if (codec && rules.enableNoContentResponse && Array.isArray(body) && body.length === 0) {
      exchange.headers.set(STATUS, 204);
      exchange.body = null;
      return undefined;
    }
    return andThen(codec ? codec.write(exchange) : undefined, () => this.checkReply(exchange));
  }

  private typeFor(accepted: Syntax | undefined, sent: Syntax | undefined): string | undefined {
    const { codecs, produces } = this;
    let syntax = accepted ?? this.declared.produces;
    if (codecs.size > 0 && !(syntax && codecs.has(syntax)))
      syntax = sent ?? (codecs.has('json') ? 'json' : 'xml');
    const fitting = syntax && produces.find((type) => syntaxOf(type) === syntax);
    const named = fitting ?? produces.find((type) => type.includes('/') && !type.includes('*'));
    return named ?? (syntax && `application/${syntax}`);
  }

  private checkReply(exchange: Exchange): void {
    const complaint = this.rules.checkResponse?.(exchange);
    if (complaint === undefined) return;
    this.log.write('error', `The reply breaks its declaration. ${complaint}`, { exchange });
    answerPlainly(exchange, 500, null);
  }
}
