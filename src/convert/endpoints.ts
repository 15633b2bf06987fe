import { type Entry, entryOf, isEmptyNode, type Node } from '../core/nodes.js';
import type { Vocabulary } from '../core/plugins.js';
import { looseName } from '../core/suggest.js';
import { parseUri, unwrapRaw } from '../core/uri.js';
import { describeShape, type Shape } from '../dsl/fields.js';
import type { Problems } from '../dsl/problems.js';
import { itemsOf } from '../dsl/read-options.js';
import { joinUriLines } from '../dsl/read-endpoint.js';
import { camelPath } from './grammar.js';
import { entriesOf } from './older-forms.js';
import type { Endpoint } from './tree.js';

/** Not that of an optional placeholder. */
const QUERY_MARK = /(?<!\{\{)\?/;

export interface Surroundings {
  readonly vocabulary: Vocabulary;
  readonly problems: Problems;
}

export function currentEndpoint(
  surroundings: Surroundings,
  uri: Node,
  parameters: Node | undefined,
): Endpoint | undefined {
  const { vocabulary, problems } = surroundings;
  const inner = entryOf(uri, 'uri');
  if (inner) return currentEndpoint(surroundings, inner.value, entryOf(uri, 'parameters')?.value);
  if (uri.kind !== 'scalar' || !uri.value?.trim()) {
    problems.error(
      'invalid-uri',
      'An endpoint URI is expected here, such as direct:orders.',
      uri.at,
    );
    return undefined;
  }
  if (parameters && parameters.kind !== 'map' && !isEmptyNode(parameters))
    problems.error('invalid-structure', '"parameters" takes a map of options.', parameters.at);
  // Camel 2 numbered some schemes, such as http4.
  const value = joinUriLines(uri.value).replace(/^([a-z-]+)[24](?=:|$)/, (old, scheme: string) =>
    camelPath(old) === undefined &&
    camelPath(scheme) !== undefined &&
    vocabulary.has('components', old)
      ? scheme
      : old,
  );
  const shape = shapeOf(vocabulary, value);
  const entries = entriesOf(parameters).map((entry) => currentParameter(shape, entry));
  return { kind: 'endpoint', uri: { ...uri, value }, parameters: entries };
}

function shapeOf(vocabulary: Vocabulary, uri: string): Shape | undefined {
  const component = vocabulary.loaded('components', parseUri(uri)?.scheme ?? '');
  return component && describeShape(component.options);
}

/** Its value stays as it is: Camel ignores the letter case of an endpoint's enums. */
function currentParameter(shape: Shape | undefined, entry: Entry): Entry {
  const key = [...(shape?.fields.keys() ?? [])].find(
    (name) => looseName(name) === looseName(entry.key),
  );
  return { ...entry, key: key ?? entry.key };
}

/** The URI with its parameters in it, since XML has no other place for them. */
export function wholeUri({ vocabulary, problems }: Surroundings, endpoint: Endpoint): string {
  const uri = endpoint.uri.value ?? '';
  const parsed = parseUri(uri);
  const component = vocabulary.loaded('components', parsed?.scheme ?? '');
  const shape = shapeOf(vocabulary, uri);
  const parameters = endpoint.parameters.filter(
    ({ value }) => value.kind !== 'scalar' || value.value !== null,
  );
  if (parameters.length === 0) return uri;

  let path = '';
  const pattern = parsed?.path === '' ? (component?.path ?? camelPath(parsed.scheme) ?? '') : '';
  for (const [, mark = '', name = ''] of pattern.matchAll(/(\W*)(\w+)/g)) {
    const entry = parameters.find(({ key }) => looseName(key) === looseName(name));
    if (!entry) continue;
    const text = textsOf(entry.value).join(',');
    const plain = unwrapRaw(text) ?? text;
    const joined = plain.trim().replace(/\s*\n\s*/g, ' ');
    // The query of an HTTP address is as good as the endpoint's own.
    const hasMark = !component?.lenient && QUERY_MARK.test(joined);
    if (hasMark || /\s&|&\s/.test(joined)) {
      const message = `"${name}" cannot stand in a URI's path as it is. It is in the query, where Camel may not look.`;
      problems.warn('suspicious', message, entry.at);
      continue;
    }
    if (plain.trim().includes('\n'))
      problems.warn(
        'suspicious',
        `A URI has one line, so the lines of "${name}" are joined.`,
        entry.at,
      );
    path += (path === '' ? '' : mark) + joined;
    parameters.splice(parameters.indexOf(entry), 1);
  }
  const query = parameters.flatMap(({ key, value }) => {
    const field = shape?.fields.get(key);
    const pair = (name: string, text: string): string =>
      `${name}=${queryValue(text, field?.meta.secret ?? false)}`;
    if (value.kind === 'map')
      return value.entries.map((one) => pair(`${key}.${one.key}`, textsOf(one.value).join(',')));
    const repeats = component?.lenient && !field;
    return (repeats ? textsOf(value) : [textsOf(value).join(',')]).map((text) => pair(key, text));
  });
  const [head = '', ...rest] = uri.split(QUERY_MARK);
  const start = parsed?.path === '' && !head.includes(':') ? `${head}:` : head;
  const whole = [rest.join('?'), ...query].filter(Boolean).join('&');
  return `${start}${path}${whole && (QUERY_MARK.test(path) ? '&' : '?')}${whole}`;
}

function textsOf(node: Node): string[] {
  if (node.kind === 'scalar') return [node.value ?? ''];
  if (node.kind === 'list') return itemsOf(node).flatMap(textsOf);
  return node.entries.map(({ key, value }) => `${key}:${textsOf(value).join(',')}`);
}

function queryValue(written: string, secret: boolean): string {
  const text = unwrapRaw(written) ?? written;
  // White space at either end, or around a mark, would be taken for the layout of a long URI.
  const survives = !/[\n\r]|\s&|&\s/.test(text);
  const hidesMarks = secret && text.includes('{{') && !text.includes('{{?');
  if (survives && text === written && !hidesMarks && !/[&+%]|^\s|\s$/.test(text)) return text;
  if (survives && !text.includes(')&')) return `RAW(${text})`;
  return text.replace(/\{\{.*?\}\}|\$\{.*?\}|[&+%\s(]/g, (found) =>
    found.length > 1 ? found : found === '(' ? '%28' : encodeURIComponent(found),
  );
}
