import type { Awaitable } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { doNothing, type Expression, type Predicate } from '../../core/processor.js';
import { compileCall } from './call.js';
import type { Compiler, Found } from './compiler.js';
import { compilePredicate } from './conditions.js';
import { withInitBlock } from './init-block.js';
import { simpleNesting } from './limits.js';
import { Span } from './span.js';
import { compileTemplate } from './template.js';
import { concatenate } from './terms.js';

export function compileSimple(text: string, route: RouteContext): Awaitable<Expression> {
  const compiler = new SimpleCompiler(route);
  return compiler.whole(text, (span) => compiler.template(span));
}

export function compileSimplePredicate(text: string, route: RouteContext): Awaitable<Predicate> {
  // As in Camel, where `{{?flag}}` alone is a condition.
  if (text === '') return () => false;
  const compiler = new SimpleCompiler(route);
  return compiler.whole(text, (span) => compilePredicate(compiler, span, 'whole'));
}

class SimpleCompiler implements Compiler {
  readonly locals = new Map<string, Expression>();
  readonly ownFunctions = new Map<string, Expression>();
  private readonly loading: Promise<void>[] = [];
  private readonly deepest: number;
  private depth = 0;

  constructor(readonly route: RouteContext) {
    this.deepest = route.setting(simpleNesting);
  }

  whole<T>(text: string, compile: (span: Span) => Expression<T>): Awaitable<Expression<T>> {
    const term = withInitBlock(this, Span.of(text, this.deepest), compile);
    return this.loading.length === 0 ? term : Promise.all(this.loading).then(() => term);
  }

  template(span: Span): Expression {
    return compileTemplate(this, span);
  }

  argument(span: Span): Expression {
    return this.template(span.unquote());
  }

  text(span: Span): Expression<string> {
    return concatenate([this.argument(span)]);
  }

  predicate(span: Span): Predicate {
    return compilePredicate(this, span, 'argument');
  }

  call(span: Span): Expression {
    return this.deeper(span, () => compileCall(this, span));
  }

  reference(span: Span, index: number): Found | undefined {
    const end = span.functionEnd(index);
    if (end === undefined) return span.at(index) === '$' ? this.local(span, index) : undefined;
    const opening = span.at(index + 1) === '{' ? '${' : '$simple{';
    return { term: this.call(span.slice(index + opening.length, end - 1)), end };
  }

  deeper<T>(span: Span, compile: () => T): T {
    if (++this.depth > this.deepest) throw span.tooDeep(this.deepest);
    const result = compile();
    this.depth--;
    return result;
  }

  later(loading: Promise<Expression>): Expression {
    let term: Expression = doNothing;
    const ready = loading.then((loaded) => {
      term = loaded;
    });
    // If a fault further on ends the compilation, nobody waits for this one.
    ready.catch(() => undefined);
    this.loading.push(ready);
    return (exchange) => term(exchange);
  }

  /** `$name()`, or the longest declared `$name`: text may follow a variable directly. */
  private local(span: Span, index: number): Found | undefined {
    const [written = '', word = '', called] = span.match(/\$(\w{1,200})(\(\))?/y, index) ?? [];
    const own = called && this.ownFunctions.get(word);
    if (own) return { term: own, end: index + written.length };
    for (let length = word.length; length > 0; length--) {
      const term = this.locals.get(word.slice(0, length));
      if (term) return { term, end: index + 1 + length };
    }
    return undefined;
  }
}
