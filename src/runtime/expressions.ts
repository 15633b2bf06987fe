import { andThen, attempt, type Awaitable } from '../core/awaitable.js';
import type { RouteContext } from '../core/context.js';
import { converterTo, isTruthy } from '../core/convert.js';
import type { LanguageDefinition } from '../core/definitions.js';
import type { ExpressionModel, Options } from '../core/model.js';
import { LoadError } from '../core/problems.js';
import { type Expression, withValue } from '../core/processor.js';
import { placeOf, rememberPlaces, SourceFile } from '../core/source.js';
import { expressionSize } from './limits.js';
import type { Frame, Scope } from './scope.js';

type ExpressionScope = RouteContext & Scope & { with(changes: Partial<Frame>): ExpressionScope };

/** Compiles an expression, with what all languages share: `trim`, `resource:` and `resultType`. */
export function compileExpression(
  outer: ExpressionScope,
  model: ExpressionModel,
  role: ExpressionModel['role'],
): Awaitable<Expression> {
  const language = outer.frame.load.host.registry.loaded('languages', model.name);
  if (!language) throw new Error(`The language ${model.name} is not loaded.`);
  // A URI that came from a message holds text, never a template.
  const { load, templateIn } = outer.frame;
  if (load.parent && templateIn !== load && model.name === 'simple') return literal(model, role);
  const options = withText(outer, model.options);
  const scope = outer.with({ options, textOption: 'expression' });
  // Only this scope knows the text that the language saw, which may be trimmed or from a resource.
  return attempt(
    () => compileIn(scope, language, options, role),
    (error) => {
      if (!(error instanceof LoadError)) throw error;
      const at = scope.locate(error.where);
      throw new LoadError(error.code, error.message, { at }, error.severity);
    },
  );
}

function compileIn(
  scope: ExpressionScope,
  language: LanguageDefinition,
  options: Options,
  role: ExpressionModel['role'],
): Awaitable<Expression> {
  checkSize(scope, language, options.expression);
  if (role === 'predicate' && language.compilePredicate)
    return language.compilePredicate(options, scope);
  const { resultType } = options;
  const converts = typeof resultType === 'string' && !('resultType' in language.options.shape);
  const convert = converts ? converterTo(resultType) : undefined;
  if (converts && !convert) {
    const message = `${resultType} is a Java class. Use String, Integer, Long, Double, Boolean, byte[], Map or List.`;
    throw new LoadError('needs-java', message, { option: 'resultType' });
  }
  const asksForBoolean = converts && /^(java\.lang\.)?[Bb]oolean$/.test(resultType);
  if (asksForBoolean && language.compilePredicate) return language.compilePredicate(options, scope);
  return andThen(language.compile(options, scope), (value) => {
    const typed = convert
      ? withValue(value, (exchange, result) => convert(result, exchange))
      : value;
    return role === 'predicate' ? withValue(typed, (_, result) => isTruthy(result)) : typed;
  });
}

/** Compiled, an expression takes some hundred times its size, unless it is mostly plain text. */
function checkSize(scope: ExpressionScope, { name }: LanguageDefinition, text: unknown): void {
  if (name === 'simple' || name === 'constant' || typeof text !== 'string') return;
  if (text.length > scope.setting(expressionSize))
    throw new LoadError('limit', `The expression is larger than ${expressionSize.key} allows.`);
}

function literal({ options }: ExpressionModel, role: ExpressionModel['role']): Expression {
  if (role === 'value') return () => options.expression;
  throw new LoadError(
    'invalid-uri',
    'A condition cannot stand in a URI that is computed from a message.',
  );
}

function withText(scope: ExpressionScope, options: Options): Options {
  const { expression: written, trim } = options;
  if (typeof written !== 'string') return options;
  const places = new Map(
    Object.keys(options).map((name) => [name, placeOf(options, name) ?? scope.at]),
  );
  let text = written;
  if (written.trimStart().startsWith('resource:')) {
    const resource = scope.resource(written.trim(), { option: 'expression' });
    const file = new SourceFile(
      written.trim().replace(/^resource:(\w+:)?/, ''),
      resource.text,
      resource.path,
    );
    text = file.text;
    places.set('expression', { file, offset: 0, length: text.length });
  }
  const changed = { ...options, expression: trim === false ? text : text.trim() };
  if (changed.expression === written) return options;
  rememberPlaces(changed, scope.at, places);
  return changed;
}
