import { mediaTypesOf } from '../../support/http/media-types.js';
import { compilePath, joinPaths } from '../../support/http/paths.js';
import type { RestConfiguration } from '../../support/http/rest/configuration.js';
import { allowedValues, type Param, type Rest, type Value, type Verb, verbsOf } from './options.js';
import { securityRequirements, securitySchemes } from './api-security.js';

type Fields = Record<string, unknown>;

const STYLES = {
  ssv: 'spaceDelimited',
  pipes: 'pipeDelimited',
  csv: 'form',
  tsv: 'form',
  multi: 'form',
};
const SIMPLE_TYPES = new Map<string, Fields>(
  Object.entries({
    string: { type: 'string' },
    boolean: { type: 'boolean' },
    number: { type: 'number' },
    integer: { type: 'integer' },
    int: { type: 'integer', format: 'int32' },
    long: { type: 'integer', format: 'int64' },
    float: { type: 'number', format: 'float' },
    double: { type: 'number', format: 'double' },
    file: { type: 'string', format: 'binary' },
  }),
);

const unlessEmpty = <T extends object>(value: T): T | undefined =>
  Object.values(value).some((item) => item !== undefined) ? value : undefined;

/** The OpenAPI 3 document of all `rest` elements. Fields that are undefined are left out when it is written. */
export function apiDocument(
  rests: readonly Rest[],
  config: RestConfiguration,
  application: string,
): Fields {
  const api = (key: string): string | undefined =>
    config.apiProperty?.findLast((one) => one.key === key)?.value;
  const shown = rests.filter(({ apiDocs, disabled }) => apiDocs && !disabled);
  const paths = new Map<string, Fields>();
  const tags = new Map<string, Fields>();
  let count = 0;
  for (const rest of shown) {
    const names = (rest.tag ?? rest.path)?.split(',').map((tag) => tag.trim());
    for (const name of names ?? []) tags.set(name, { name, description: rest.description });
    for (const [method, verb] of verbsOf(rest).filter(([, one]) => one.apiDocs)) {
      const path = joinPaths(rest.path, verb.path);
      const operation = {
        tags: names,
        operationId: verb.id ?? verb.routeId ?? `verb${++count}`,
        ...operationOf(rest, verb, path),
        'x-camelContextId': config.apiVendorExtension ? application : undefined,
      };
      paths.set(path, { ...paths.get(path), [method]: operation });
    }
  }
  const host = config.apiHost ?? api('host');
  const scheme = api('schemes')?.split(',')[0] ?? config.scheme ?? 'http';
  const version = api('openapi.version') ?? '3.0';
  return {
    openapi: version.startsWith('3.1') ? '3.1.0' : '3.0.3',
    info: {
      title: api('api.title') ?? application,
      version: api('api.version') ?? '1.0',
      description: api('api.description'),
      termsOfService: api('api.termsOfService'),
      license: unlessEmpty({ name: api('api.license.name'), url: api('api.license.url') }),
      contact: unlessEmpty({
        name: api('api.contact.name'),
        url: api('api.contact.url'),
        email: api('api.contact.email'),
      }),
    },
    servers: [
      {
        url:
          (host ? `${scheme}://${host}` : '') + joinPaths(api('base.path') ?? config.contextPath),
      },
    ],
    security: securityRequirements(shown.flatMap((rest) => rest.securityRequirements ?? [])),
    tags: unlessEmpty([...tags.values()]),
    paths: Object.fromEntries(paths),
    components: unlessEmpty({ securitySchemes: unlessEmpty(securitySchemes(shown)) }),
  };
}

function operationOf(rest: Rest, verb: Verb, path: string): Fields {
  const params = verb.param ?? [];
  const implied = compilePath(path)
    .names.filter((name) => !params.some((one) => one.type === 'path' && one.name === name))
    .map((name) => ({ name, in: 'path', required: true, schema: { type: 'string' } }));
  const declared = params
    .filter(({ type }) => type !== 'body' && type !== 'formData')
    .map(parameterOf);
  return {
    summary: verb.description,
    deprecated: verb.deprecated,
    parameters: unlessEmpty([...implied, ...declared]),
    requestBody: requestBodyOf(verb, mediaTypesOf(verb.consumes ?? rest.consumes)),
    responses: responsesOf(verb, mediaTypesOf(verb.produces ?? rest.produces)),
    security: securityRequirements(verb.security ?? []),
  };
}

function parameterOf(param: Param): Fields {
  const { name, type, description, collectionFormat, examples } = param;
  const style = type === 'query' && collectionFormat && STYLES[collectionFormat];
  return {
    name,
    in: type,
    description,
    required: type === 'path' || param.required,
    ...(style && { style, explode: collectionFormat === 'multi' }),
    schema: schemaOf(param, param.defaultValue),
    example: examples?.[0]?.value,
  };
}

function schemaOf(value: Value, fallback?: string): Fields {
  const isList = value.dataType === 'array';
  const item = typeNamed(isList ? value.arrayType : value.dataType);
  const typed = (text: string): unknown => {
    if (item.type === 'boolean') return text === 'true';
    return item.type === 'integer' || item.type === 'number' ? Number(text) : text;
  };
  const schema = {
    ...item,
    format: value.dataFormat ?? item.format,
    enum: allowedValues(value)?.map(typed),
  };
  return isList
    ? { type: 'array', items: schema, default: fallback?.split(',').map(typed) }
    : { ...schema, default: fallback ? typed(fallback) : undefined };
}

/** The fields of a Java class are unknown here, so it is an object with its name as title. */
function typeNamed(className: string): Fields {
  if (className.endsWith('[]')) return { type: 'array', items: typeNamed(className.slice(0, -2)) };
  const title = className.replace(/^.*[.$]/, '');
  return SIMPLE_TYPES.get(title.toLowerCase()) ?? { type: 'object', title };
}

function contentOf(
  types: string[],
  className?: string,
  examples?: Param['examples'],
): Fields | undefined {
  const listed = types.length === 0 && className ? ['application/json'] : types;
  const media = listed.map((type): [string, Fields] => [
    type,
    {
      schema: className && typeNamed(className),
      example: examples?.find(({ key }) => key === type)?.value,
    },
  ]);
  return unlessEmpty(Object.fromEntries(media));
}

function requestBodyOf({ param = [], type }: Verb, types: string[]): Fields | undefined {
  const fields = param.filter((one) => one.type === 'formData');
  if (fields.length > 0) {
    const properties = Object.fromEntries(
      fields.map((one) => [one.name, schemaOf(one, one.defaultValue)]),
    );
    const required = unlessEmpty(fields.filter((one) => one.required).map(({ name }) => name));
    const schema = { type: 'object', properties, required };
    return { content: { [types[0] ?? 'application/x-www-form-urlencoded']: { schema } } };
  }
  const body = param.find((one) => one.type === 'body');
  if (!body && !type) return undefined;
  const content = contentOf(types, type, body?.examples) ?? { '*/*': {} };
  return { description: body?.description, required: body?.required ?? true, content };
}

function responsesOf({ responseMessage = [], outType }: Verb, types: string[]): Fields {
  const responses = responseMessage.map(
    ({ code, message, header = [], ...response }): [string, Fields] => {
      const model = response.responseModel ?? (code === '200' ? outType : undefined);
      const own = response.contentType ? mediaTypesOf(response.contentType) : undefined;
      const hasBody = model !== undefined || response.examples !== undefined || code === '200';
      const headers = header.map((one): [string, Fields] => [
        one.name,
        { description: one.description, schema: schemaOf(one), example: one.example },
      ]);
      const content = contentOf(own ?? (hasBody ? types : []), model, response.examples);
      return [
        code,
        { description: message, headers: unlessEmpty(Object.fromEntries(headers)), content },
      ];
    },
  );
  const hasSuccess = responseMessage.some(({ code }) => code.startsWith('2'));
  const success = { description: 'OK', content: contentOf(types, outType) };
  return { ...(!hasSuccess && { 200: success }), ...Object.fromEntries(responses) };
}
