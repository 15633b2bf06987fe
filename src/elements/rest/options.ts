import * as z from 'zod';
import { commaList, endpoint, text, unread } from '../../core/options.js';
import { INHERITED, keyValues } from '../../support/http/rest/configuration.js';

const description = text('For the OpenAPI document.');
const disabled = z.boolean().default(false).describe('Leaves it out.');

const VALUE = {
  name: z.string().describe('Its name.'),
  description,
  dataType: z.string().default('string').describe('Its type in the OpenAPI document.'),
  dataFormat: text('Its format there, such as int64.'),
  arrayType: z.string().default('string').describe('The type of its items.'),
  collectionFormat: z
    .enum(['csv', 'multi', 'pipes', 'ssv', 'tsv'])
    .optional()
    .describe('How its items are parted.'),
  allowableValues: z
    .array(z.object({ value: commaList() }).meta({ shorthand: 'value' }))
    .optional()
    .describe('The only values that it may have.'),
};

const PARAM = z
  .object({
    ...VALUE,
    type: z
      .enum(['path', 'query', 'header', 'body', 'formData'])
      .default('path')
      .describe('Where it stands.'),
    required: z.boolean().default(true).describe('A request must have it.'),
    defaultValue: text('The header to set for a query parameter that is absent.'),
    examples: keyValues('Examples, by name or media type.'),
  })
  .meta({ camelModel: 'param' });

const RESPONSE_MESSAGE = z
  .object({
    code: z.string().default('200').describe('The status.'),
    message: z.string().default('').describe('What it means.'),
    contentType: text('Its media type.'),
    responseModel: text('The name of its type.'),
    header: z
      .array(z.object({ ...VALUE, example: text('An example.') }))
      .optional()
      .describe('Its headers.'),
    examples: keyValues('Examples, by media type.'),
  })
  .meta({ camelModel: 'responseMessage' });

const SECURITY = z.array(z.object({ key: z.string(), scopes: commaList().optional() })).optional();

const NAMED = { key: z.string(), description };

const scheme = <Shape extends z.ZodRawShape>(
  shape: Shape,
): z.ZodOptional<z.ZodArray<z.ZodObject<typeof NAMED & Shape>>> =>
  z.array(z.object({ ...NAMED, ...shape }) as z.ZodObject<typeof NAMED & Shape>).optional();

const SECURITY_DEFINITIONS = z.object({
  apiKey: scheme({
    name: z.string(),
    inHeader: z.boolean().optional(),
    inQuery: z.boolean().optional(),
    inCookie: z.boolean().optional(),
  }),
  basicAuth: scheme({}),
  bearer: scheme({ format: z.string().optional() }).meta({ aliases: ['bearerToken'] }),
  mutualTLS: scheme({}),
  openIdConnect: scheme({ url: z.string() }),
  oauth2: scheme({
    flow: z
      .enum([
        'implicit',
        'password',
        'application',
        'clientCredentials',
        'accessCode',
        'authorizationCode',
      ])
      .optional(),
    authorizationUrl: z.string().optional(),
    tokenUrl: z.string().optional(),
    refreshUrl: z.string().optional(),
    scopes: keyValues('Scopes, with what each allows.'),
  }),
});

const SHARED = {
  description,
  disabled,
  consumes: text('The media types of requests.'),
  produces: text('The media types of replies.'),
  apiDocs: z.boolean().default(true).describe('Shows it in the OpenAPI document.'),
  ...INHERITED,
};

const target = z.object({ uri: endpoint() }).meta({ shorthand: 'uri' });

const VERB = z
  .object({
    id: text('The operation id, and by default the route id.'),
    routeId: text('The id of its route.'),
    path: text('Its path, after that of the rest.').meta({ formerly: ['uri'] }),
    to: target.optional().describe('Where requests go.'),
    toD: target.optional().describe('Likewise, with ${...} in the URI.'),
    steps: unread().optional().describe('In older files: steps in place of `to`.'),
    route: unread()
      .optional()
      .describe('In older files: a route with no `from`, in place of `to`.'),
    param: z.array(PARAM).optional().describe('Its parameters.'),
    responseMessage: z.array(RESPONSE_MESSAGE).optional().describe('Its responses.'),
    security: SECURITY.describe(
      'The schemes that the document names for it. They are not enforced.',
    ),
    type: text("The name of the request's type. Bodies are bound to maps and lists."),
    outType: text("The name of the reply's type."),
    deprecated: z.boolean().optional().describe('Marks it so in the OpenAPI document.'),
    ...SHARED,
  })
  .meta({ camelModel: 'get', tuning: ['streamCache'] });

export const OPEN_API = z
  .object({
    specification: z.string().describe('The contract: a JSON or YAML file.'),
    missingOperation: z
      .enum(['fail', 'ignore', 'mock'])
      .default('fail')
      .describe(
        'For an operation with no route: refuse to start, answer 501, or answer an example.',
      ),
    mockIncludePattern: z
      .string()
      .default('classpath:camel-mock/**')
      .describe('The folder of files that mocks answer with, named by path.'),
    apiContextPath: text('The path that serves the contract.'),
    routeId: text('Goes before the ids of its routes.'),
    disabled,
  })
  .meta({ camelModel: 'openApi', shorthand: 'specification' });

const METHODS = ['get', 'post', 'put', 'patch', 'delete', 'head'] as const;

const verbs = (method: string): z.ZodOptional<z.ZodArray<typeof VERB>> =>
  z.array(VERB).optional().describe(`Its ${method} operations.`);

export const REST = z.object({
  path: text('The start of the paths of its operations.'),
  tag: text('The group of its operations in the OpenAPI document.'),
  ...SHARED,
  get: verbs('GET'),
  post: verbs('POST'),
  put: verbs('PUT'),
  patch: verbs('PATCH'),
  delete: verbs('DELETE'),
  head: verbs('HEAD'),
  openApi: OPEN_API.optional().describe('Takes the operations from a contract.'),
  securityDefinitions: SECURITY_DEFINITIONS.optional().describe(
    'Schemes, for the OpenAPI document.',
  ),
  securityRequirements: SECURITY.describe(
    'The schemes that the document names for all operations.',
  ),
});

export type Rest = z.output<typeof REST>;
export type Verb = z.output<typeof VERB>;
export type Param = z.output<typeof PARAM>;
export type Value = z.output<z.ZodObject<typeof VALUE>>;
export type OpenApiOptions = z.output<typeof OPEN_API>;
export type Inherited = z.output<z.ZodObject<typeof INHERITED>>;

/** The settings of the innermost owner that has each. */
export function inherit(...owners: readonly Inherited[]): Inherited {
  const written = owners.flatMap((owner) => Object.entries(owner));
  return Object.fromEntries(written.filter(([name]) => name in INHERITED));
}

export function allowedValues({ allowableValues }: Value): string[] | undefined {
  return allowableValues?.length ? allowableValues.flatMap(({ value }) => value) : undefined;
}

/** The operations of a rest that are not disabled. */
export function verbsOf(rest: Rest): (readonly [method: string, verb: Verb])[] {
  const all = METHODS.flatMap((method) =>
    (rest[method] ?? []).map((verb) => [method, verb] as const),
  );
  return all.filter(([, verb]) => !rest.disabled && !verb.disabled);
}
