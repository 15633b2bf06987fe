import type { EndpointContext } from '../../core/context.js';
import { LoadError } from '../../core/problems.js';
import { Query, untrustedQuery } from '../../support/sql/binding.js';
import type { Database } from '../../support/sql/database.js';
import { parseQuery } from '../../support/sql/query.js';
import type { SqlOptions } from './options.js';

type QueryOption = 'query' | 'onConsume' | 'onConsumeFailed' | 'onConsumeBatchComplete';

const RESOURCE = /^(?:resource:)?((?:classpath|file):.*)$/s;

/** A URI's path has escapes, but the `%de` of `like '%de%'` is none. A message cannot escape a quote. */
function unescaped(path: string, { dynamic }: EndpointContext): string {
  return path.replace(dynamic ? /%25/g : /%[2-7][\da-f]/gi, (escape) => decodeURIComponent(escape));
}

function textOf(written: string, option: string, endpoint: EndpointContext): string {
  const location = RESOURCE.exec(written.trim())?.[1];
  if (location === undefined) return option === 'query' ? unescaped(written, endpoint) : written;
  const { text } = endpoint.resource(location, { option });
  return text.replace(/\{\{([\w.-]+)(?::(.*?))?\}\}/g, (_, name: string, byDefault?: string) => {
    const value = endpoint.property(name) ?? byDefault;
    if (value !== undefined) return value;
    throw new LoadError(
      'unresolved',
      `${location} uses the property "${name}", which is not set.`,
      { option },
    );
  });
}

/** The SQL that an option holds or names. */
export async function compileQuery(
  option: QueryOption,
  options: SqlOptions,
  { dialect }: Database,
  endpoint: EndpointContext,
): Promise<Query> {
  const parsed = parseQuery(textOf(options[option] ?? '', option, endpoint), {
    dialect,
    placeholder: options.usePlaceholder ? options.placeholder : undefined,
    named: options.allowNamedParameters,
  });
  if (endpoint.dynamic) return untrustedQuery(parsed, options.separator);
  const expressions = [];
  for (const { expression } of parsed.parameters)
    expressions.push(
      expression === undefined
        ? undefined
        : endpoint.expression(await endpoint.inline('simple', { expression }, { option })),
    );
  return new Query(parsed, options.separator, expressions);
}
