import type { Located } from './contract-file.js';

export interface ContractParameter {
  readonly name: string;
  readonly place: 'path' | 'query' | 'header' | 'cookie';
  readonly required: boolean;
  readonly schema: Located;
  /** What parts the items of a list; undefined where the parameter is repeated instead. */
  readonly separator: string | undefined;
}

/** Media types, each with its `schema` and examples. */
export type Content = ReadonlyMap<string, Located>;

export interface Operation {
  readonly id: string | undefined;
  readonly method: string;
  readonly path: string;
  readonly parameters: readonly ContractParameter[];
  readonly bodyRequired: boolean;
  readonly consumes: Content;
  /** By status, range such as `2XX`, or `DEFAULT`. */
  readonly responses: ReadonlyMap<string, Content>;
  readonly source: Located;
}

/** What serving or calling needs of an OpenAPI 3 or Swagger 2 document. */
export interface Contract {
  readonly root: Located;
  /** Of its first server, if that is absolute. */
  readonly origin: string | undefined;
  readonly basePath: string;
  readonly operations: readonly Operation[];
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];
const SEPARATORS = new Map(
  Object.entries({ spaceDelimited: ' ', pipeDelimited: '|', ssv: ' ', pipes: '|', tsv: '\t' }),
);

export function readContract(root: Located): Contract {
  const isSwagger = root.get('swagger').value !== undefined;
  if (!isSwagger && !/^3(\.|$)/.test(String(root.get('openapi').value)))
    throw root
      .get('openapi')
      .fault('This is no OpenAPI 3 contract: it needs a field such as "openapi: 3.0.3".');
  const operations: Operation[] = [];
  const ids = new Set<string>();
  for (const [path, written] of root.get('paths').entries()) {
    if (path.startsWith('x-')) continue;
    if (!path.startsWith('/')) throw written.fault(`The path "${path}" must start with a slash.`);
    const item = written.resolved();
    for (const [method, source] of item.entries()) {
      if (!METHODS.includes(method)) continue;
      const operation = readOperation(method, path, item, source, isSwagger ? root : undefined);
      if (operation.id !== undefined && ids.has(operation.id))
        throw source.get('operationId').fault(`Two operations have the id "${operation.id}".`);
      ids.add(operation.id ?? '');
      operations.push(operation);
    }
  }
  if (operations.length === 0) throw root.get('paths').fault('The contract has no operations.');
  const [, origin, basePath = ''] = /^(https?:\/\/[^/]+)?(.*)$/is.exec(serverUrl(root)) ?? [];
  return { root, origin, basePath, operations };
}

/** The media types of all its responses. */
export function producedTypes({ responses }: Operation): string[] {
  return [...new Set([...responses.values()].flatMap((content) => [...content.keys()]))];
}

function serverUrl(root: Located): string {
  const [server] = root.get('servers').items();
  if (server)
    return (server.get('url').text ?? '').replace(/\{([^{}]+)\}/g, (_, name: string) => {
      const fallback = server.get('variables').get(name).get('default');
      if (fallback.value === undefined) throw fallback.fault(`{${name}} needs a default.`);
      return fallback.text ?? JSON.stringify(fallback.value);
    });
  const host = root.get('host').text;
  const origin = host ? `${root.get('schemes').get(0).text ?? 'https'}://${host}` : '';
  return origin + (root.get('basePath').text ?? '');
}

/** `swagger` is the root of a Swagger 2 document, which keeps bodies and media types elsewhere. */
function readOperation(
  method: string,
  path: string,
  item: Located,
  source: Located,
  swagger: Located | undefined,
): Operation {
  const declared = new Map<string, Located>();
  for (const written of [...item.get('parameters').items(), ...source.get('parameters').items()]) {
    const one = written.resolved();
    declared.set(`${one.get('in').text} ${one.get('name').text}`, one);
  }
  const all = [...declared.values()];
  const inBody = all.filter((one) => swagger && /^(body|formData)$/.test(one.get('in').text ?? ''));
  const body = inBody[0] ?? source.get('requestBody').resolved();
  const contentOf = (owner: Located, list: string, exists: boolean): Content => {
    if (!swagger) return new Map(owner.get('content').entries());
    const types = (source.get(list).value ? source : swagger).get(list).items();
    const names = types.length > 0 ? types.map(({ text = '' }) => text) : ['*/*'];
    return new Map(exists ? names.map((type) => [type, owner]) : []);
  };
  const responses = source
    .get('responses')
    .entries()
    .filter(([status]) => !status.startsWith('x-'))
    .map(([status, written]) => {
      const one = written.resolved();
      return [status.toUpperCase(), contentOf(one, 'produces', !!one.get('schema').value)] as const;
    });
  return {
    id: source.get('operationId').text,
    method,
    path,
    parameters: all
      .filter((one) => !inBody.includes(one))
      .map((one) => readParameter(one, !!swagger)),
    bodyRequired: body.get('required').value === true,
    consumes: contentOf(body, 'consumes', inBody.length > 0),
    responses: new Map(responses),
    source,
  };
}

function readParameter(parameter: Located, isSwagger: boolean): ContractParameter {
  const name = parameter.get('name').text;
  const place = parameter.get('in').text;
  if (name === undefined) throw parameter.fault('A parameter needs a "name".');
  if (place !== 'path' && place !== 'query' && place !== 'header' && place !== 'cookie')
    throw parameter.get('in').fault('"in" must be path, query, header or cookie.');
  const style = parameter.get(isSwagger ? 'collectionFormat' : 'style').text ?? '';
  const explodes = parameter.get('explode').value ?? (!isSwagger && !SEPARATORS.has(style));
  const repeats = place === 'query' && (explodes === true || style === 'multi');
  return {
    name,
    place,
    required: parameter.get('required').value === true,
    schema: isSwagger ? parameter : parameter.get('schema'),
    separator: repeats ? undefined : (SEPARATORS.get(style) ?? ','),
  };
}
