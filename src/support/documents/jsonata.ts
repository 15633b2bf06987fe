import type Jsonata from 'jsonata';
import type { Context } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { parseJson, toPlain } from '../../core/java/json.js';
import { scriptTime } from '../../core/java/limits.js';
import { LoadError } from '../../core/problems.js';
import type { SourceFile } from '../../core/source.js';
import { jsonReader } from './json-input.js';

export type JsonataQuery = (input: unknown, exchange: Exchange) => Promise<unknown>;

const DEEPEST_CALLS = 2000;

/** `file` is where the text is from, unless it is the expression being compiled. */
export async function compileJsonata(
  text: string,
  context: Context,
  file?: SourceFile,
): Promise<JsonataQuery> {
  const library = await context.package<{ default: typeof Jsonata }>('jsonata');
  let expression: Jsonata.Expression;
  try {
    const timeout = context.setting(scriptTime);
    expression = library.default(text, { timeout, stack: DEEPEST_CALLS });
  } catch (error) {
    const { message, position = 1 } = error as Jsonata.JsonataError;
    const offset = Math.max(position - 1, 0);
    throw new LoadError(
      file ? 'invalid-resource' : 'invalid-expression',
      `Faulty JSONata: ${message}.`,
      file ? { at: { file, offset, length: 1 } } : { offset },
    );
  }
  const read = jsonReader(context);
  const readsExchange = /\$(headers|variables|exchangeProperties)\b/.test(text);
  const bindings = ({ headers, variables, properties }: Exchange): Record<string, unknown> => ({
    headers: toPlain(headers),
    variables: toPlain(variables),
    exchangeProperties: toPlain(properties),
  });
  return async (input, exchange) => {
    const document = toPlain(read(input, exchange));
    try {
      const result: unknown = await expression.evaluate(
        document,
        readsExchange ? bindings(exchange) : undefined,
      );
      // The library marks its lists and objects, which text leaves behind.
      return parseJson(JSON.stringify(result ?? null));
    } catch (error) {
      const { message, position } = error as Partial<Jsonata.JsonataError>;
      const place = position === undefined ? '' : ` at character ${position} of the JSONata`;
      throw new JavaException('com.dashjoin.jsonata.JException', `${message}${place}`);
    }
  };
}
