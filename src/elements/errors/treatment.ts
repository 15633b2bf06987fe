import type { RouteContext } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { causeChain, inheritanceDistance, resolveException } from '../../core/java/exceptions.js';
import type { ExpressionModel } from '../../core/model.js';
import { LoadError } from '../../core/problems.js';
import type { Predicate, Processor } from '../../core/processor.js';
import { checkExceptionClasses } from '../../support/errors/classes.js';
import { beanPredicate, beanProcessor } from './hooks.js';
import type { HandlerOptions } from './error-handler.js';
import type { OnExceptionOptions } from './on-exception.js';
import { NO_REDELIVERY, type RedeliveryPolicy, resolvePolicy } from './redelivery-policy.js';

/** Where a message goes once its retries are used up. */
export interface Destination {
  readonly run: Processor;
  /** The same for every route that shares it, so that a failure within it cannot lead back to it. */
  readonly key: object;
  /** Only for a dead letter channel. */
  readonly deadLetter?: { readonly uri: string; readonly handlesOwnFailure: boolean };
}

/** What is done about a failure: by the error handler itself, or by an onException on top of it. */
export interface Treatment {
  readonly policy: RedeliveryPolicy;
  readonly logName: string | undefined;
  readonly original: 'message' | 'body' | undefined;
  readonly destination: Destination | undefined;
  readonly retryWhile: Predicate | undefined;
  readonly handled: Predicate | undefined;
  readonly continued: Predicate | undefined;
  readonly onRedelivery: Processor | undefined;
  readonly onOccurred: Processor | undefined;
  readonly onPrepare: Processor | undefined;
}

interface Clause {
  readonly className: string;
  readonly onWhen: Predicate | undefined;
  readonly treatment: Treatment;
}

/** All that one route does about failures. */
export class Treatments {
  private constructor(
    private readonly fallback: Treatment,
    private readonly clauses: readonly Clause[],
  ) {}

  /** `scopes` holds the onException clauses, the route's own first. */
  static async compile(
    handler: HandlerOptions | undefined,
    scopes: readonly (readonly OnExceptionOptions[])[],
    route: RouteContext,
  ): Promise<Treatments> {
    const fallback = await compileHandler(handler ?? PLAIN_HANDLER, route);
    const clauses: Clause[] = [];
    for (const scope of scopes) {
      // Within a scope, a later clause for the same class and no onWhen replaces an earlier one.
      const byClass = new Map<unknown, Clause>();
      for (const options of scope) {
        const treatment = await compileClause(options, fallback, route);
        const onWhen = options.onWhen && route.predicate(options.onWhen);
        for (const className of checkExceptionClasses(options.exception, route)) {
          const key = onWhen ? {} : (resolveException(className) ?? className);
          byClass.set(key, { className, onWhen, treatment });
        }
      }
      clauses.push(...byClass.values());
    }
    return new Treatments(fallback, clauses);
  }

  /** An exact class beats a superclass anywhere among the causes; otherwise the deepest cause wins. */
  async choose(exchange: Exchange, error: Error): Promise<Treatment> {
    let best: { distance: number; treatment: Treatment } | undefined;
    for (const cause of causeChain(error).reverse()) {
      for (const { className, onWhen, treatment } of this.clauses) {
        const distance = inheritanceDistance(cause, className);
        if (distance === undefined || (best && distance >= best.distance)) continue;
        if (onWhen && !(await onWhen(exchange))) continue;
        best = { distance, treatment };
      }
    }
    return best?.treatment ?? this.fallback;
  }
}

const PLAIN_HANDLER: HandlerOptions = { useOriginalMessage: false, useOriginalBody: false };

function originalPart(options: HandlerOptions | OnExceptionOptions): Treatment['original'] {
  if (options.useOriginalMessage && options.useOriginalBody)
    throw new LoadError(
      'invalid-value',
      'Use only one of useOriginalMessage and useOriginalBody.',
      {
        in: options,
        option: 'useOriginalBody',
      },
    );
  if (options.useOriginalMessage) return 'message';
  return options.useOriginalBody ? 'body' : undefined;
}

async function compileHandler(options: HandlerOptions, route: RouteContext): Promise<Treatment> {
  const { deadLetterUri, deadLetterHandleNewException = true, level = 'ERROR' } = options;
  const defaults = { ...NO_REDELIVERY, retriesExhaustedLogLevel: level };
  return {
    policy: (await resolvePolicy(options, defaults, route)) ?? defaults,
    logName: options.logName,
    original: originalPart(options),
    destination: deadLetterUri && {
      run: route.producer(deadLetterUri),
      key: options,
      deadLetter: { uri: deadLetterUri.uri, handlesOwnFailure: deadLetterHandleNewException },
    },
    retryWhile: await beanPredicate(options, 'retryWhileRef', route),
    handled: undefined,
    continued: undefined,
    onRedelivery: await beanProcessor(options, 'onRedeliveryRef', route),
    onOccurred: await beanProcessor(options, 'onExceptionOccurredRef', route),
    onPrepare: await beanProcessor(options, 'onPrepareFailureRef', route),
  };
}

async function compileClause(
  options: OnExceptionOptions,
  handler: Treatment,
  route: RouteContext,
): Promise<Treatment> {
  if (options.handled && options.continued)
    throw new LoadError('invalid-value', 'onException takes only one of handled and continued.', {
      in: options,
      option: 'continued',
    });
  const compile = (model: ExpressionModel | undefined): Predicate | undefined =>
    model && route.predicate(model);
  const hasSteps = options.steps.length > 0;
  // A clause with steps does not inherit the handler's retries, unless it has a policy of its own.
  const inherited = hasSteps ? { ...handler.policy, maximumRedeliveries: 0 } : handler.policy;
  return {
    ...handler,
    policy: (await resolvePolicy(options, handler.policy, route)) ?? inherited,
    original: originalPart(options) ?? handler.original,
    destination: hasSteps
      ? { run: route.pipeline(options.steps), key: options }
      : handler.destination,
    retryWhile: compile(options.retryWhile),
    handled: compile(options.handled),
    continued: compile(options.continued),
    onRedelivery: (await beanProcessor(options, 'onRedeliveryRef', route)) ?? handler.onRedelivery,
    onOccurred:
      (await beanProcessor(options, 'onExceptionOccurredRef', route)) ?? handler.onOccurred,
  };
}
