import { isBinary, toText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { isMap, mapEntries, mapGet, mapHas } from '../../core/java/maps.js';
import type { Expression } from '../../core/processor.js';
import type { Statement } from './driver.js';
import { SqlException } from './failures.js';
import { type ParsedQuery, splitValues } from './query.js';

const isList = (value: unknown): value is Iterable<unknown> =>
  typeof value === 'object' &&
  value !== null &&
  Symbol.iterator in value &&
  !isBinary(value) &&
  !isMap(value);

/** A query that messages fill in. Their values are only ever bound, never put into its text. */
export class Query {
  private readonly positions: number;
  private readonly hasLists: boolean;

  constructor(
    private readonly parsed: ParsedQuery,
    private readonly separator: string,
    /** One for each parameter that is an expression. */
    private readonly expressions: readonly (Expression | undefined)[] = [],
  ) {
    const { parameters } = parsed;
    this.positions = parameters.filter(({ name, expression }) => !name && !expression).length;
    this.hasLists = parameters.some((parameter) => parameter.isList);
  }

  get hasExpressions(): boolean {
    return this.expressions.some(Boolean);
  }

  /** Names are sought in `data` if it is a map, then among headers and variables. Positions take its items. */
  async bind(exchange: Exchange, data: unknown): Promise<Statement> {
    const { pieces, parameters } = this.parsed;
    const positional = this.positions > 0 ? this.itemsOf(data, exchange) : [];
    const values: unknown[] = [];
    for (const [at, { name }] of parameters.entries()) {
      const expression = this.expressions[at];
      if (name !== undefined) values.push(this.lookUp(name, exchange, data));
      else values.push((expression ? await expression(exchange) : positional.shift()) ?? null);
    }
    return this.hasLists ? this.spread(values) : { pieces, values };
  }

  private lookUp(name: string, exchange: Exchange, data: unknown): unknown {
    if (isMap(data) && mapHas(data, name)) return mapGet(data, name);
    if (exchange.headers.has(name)) return exchange.headers.get(name) ?? null;
    if (exchange.variables.has(name)) return exchange.variables.get(name) ?? null;
    throw new JavaException(
      'org.apache.camel.RuntimeExchangeException',
      `Cannot find key [${name}] in message body or headers to use when setting named parameter in query [${this.parsed.pieces.join('?')}]`,
    );
  }

  private itemsOf(data: unknown, exchange: Exchange): unknown[] {
    const { positions } = this;
    let items = [data];
    if (isList(data)) items = [...data];
    else if (isMap(data) && positions > 1) items = mapEntries(data).map(([, value]) => value);
    else if (positions > 1 && (typeof data === 'string' || isBinary(data)))
      items = splitValues(toText(data, exchange) ?? '', this.separator);
    if (items.length === positions) return items;
    const message = `Number of parameters mismatch. Expected: ${positions}, was: ${items.length}`;
    throw new SqlException('java.sql.SQLException', message);
  }

  private spread(given: readonly unknown[]): Statement {
    const { parsed } = this;
    const pieces = [parsed.pieces[0] as string];
    const values: unknown[] = [];
    for (const [at, parameter] of parsed.parameters.entries()) {
      const value = given[at];
      let items = [value];
      if (parameter.isList && typeof value === 'string') items = splitValues(value, this.separator);
      else if (parameter.isList && isList(value)) items = [...value];
      if (items.length === 0) {
        const message = `The list for :#in:${parameter.name ?? parameter.expression} is empty, and SQL has no empty list.`;
        throw new SqlException('java.sql.SQLSyntaxErrorException', message, '42601');
      }
      for (const [index, item] of items.entries()) {
        values.push(item ?? null);
        pieces.push(index < items.length - 1 ? ',' : (parsed.pieces[at + 1] as string));
      }
    }
    return { pieces, values };
  }
}

/** For SQL that a message brings, which is never evaluated as an expression. */
export function untrustedQuery(parsed: ParsedQuery, separator: string): Query {
  if (parsed.parameters.some(({ expression }) => expression !== undefined))
    throw new JavaException(
      'java.lang.IllegalArgumentException',
      'SQL that comes from a message cannot hold an expression. Set a header, and name it: :?name.',
    );
  return new Query(parsed, separator);
}
