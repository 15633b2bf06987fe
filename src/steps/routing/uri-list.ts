import { andThen } from '../../core/awaitable.js';
import type { RouteContext } from '../../core/context.js';
import { isBinary, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import type { ExpressionModel } from '../../core/model.js';
import { type Expression, withValue } from '../../core/processor.js';
import { all, compileText, writtenUri } from './computed-endpoint.js';
import { itemsOf, piecesOf, take } from './items.js';
import { maskExpressions, SLOT, uriFiller } from './uri-template.js';

/** The URIs that an expression names: a list of them, or text to cut at a delimiter. */
export async function uriList(
  model: ExpressionModel,
  delimiter: string,
  route: RouteContext,
): Promise<Expression<string[]>> {
  const urisIn = (exchange: Exchange, value: unknown): ReturnType<Expression<string[]>> => {
    const items = itemsOf(isBinary(value) ? toText(value, exchange) : value, delimiter);
    return andThen(take(items, Infinity), (found) =>
      found.map((item) => toText(item, exchange)?.trim() ?? '').filter((uri) => uri !== ''),
    );
  };
  const { masked, expressions } = maskExpressions(writtenUri(model) ?? '');
  if (!masked.includes(':')) return withValue(route.expression(model), urisIn);

  // URIs that are spelt out are cut apart first, and then filled in as toD fills in its own.
  const remaining = expressions.values();
  const pieces = delimiter === 'false' ? [masked] : [...piecesOf(masked, delimiter)];
  const lists = await Promise.all(
    pieces.map(async (piece) => {
      const text = piece.trim().replaceAll(SLOT, () => remaining.next().value ?? '');
      const uri = await compileText(text, model.at, uriFiller, route);
      const isOneAddress = /^https?:\/\/[^$]/i.test(text);
      return withValue(uri, isOneAddress ? (_, one): string[] => [one] : urisIn);
    }),
  );
  return withValue(all(lists), (_, found) => found.flat());
}

/** `direct:a` as Camel's properties show it: `direct://a`. */
export function withSlashes(uri: string): string {
  return uri.replace(/^([\w+.-]+):(?!\/\/)/, '$1://');
}
