import * as z from 'zod';
import { toDocumentText } from '../core/convert.js';
import { defineFormat } from '../core/definitions.js';
import { dateFormat } from '../core/java/dates.js';
import { JavaException, simpleName } from '../core/java/exceptions.js';
import {
  type JsonReadOptions,
  type JsonWriteOptions,
  parseJson,
  writeJson,
} from '../core/java/json.js';
import { markAsJsonNode } from '../core/java/json-nodes.js';
import { jsonNesting } from '../core/java/limits.js';
import { isMap } from '../core/java/maps.js';
import { isNumber, toDecimal, toDouble } from '../core/java/numbers.js';
import { printValue } from '../core/java/print.js';
import { classNameOf } from '../core/java/types.js';
import { commaList } from '../core/options.js';
import { LoadError } from '../core/problems.js';
import { CLASS_BINDING_FEATURE, isEmpty, isNull, LIBRARY_CLASS } from './jackson.js';
import { setContentType } from './output.js';

/** Jackson's features that have a meaning for maps and lists, and whether each is on by default. */
const FEATURES = new Map(
  Object.entries({
    INDENT_OUTPUT: false,
    ORDER_MAP_ENTRIES_BY_KEYS: false,
    WRITE_BIGDECIMAL_AS_PLAIN: false,
    WRITE_DATES_AS_TIMESTAMPS: true,
    WRITE_NULL_MAP_VALUES: true,
    USE_BIG_DECIMAL_FOR_FLOATS: false,
    ACCEPT_SINGLE_VALUE_AS_ARRAY: false,
    FAIL_ON_TRAILING_TOKENS: false,
    STRICT_DUPLICATE_DETECTION: false,
    ALLOW_COMMENTS: false,
    ALLOW_SINGLE_QUOTES: false,
    ALLOW_UNQUOTED_FIELD_NAMES: false,
    ALLOW_UNQUOTED_CONTROL_CHARS: false,
    ALLOW_TRAILING_COMMA: false,
  }),
);

const options = z
  .object({
    library: z
      .string()
      .default('Jackson')
      .describe('Any name. All read alike; Gson also writes in its own manner.'),
    prettyPrint: z.boolean().default(false).describe('Indents the output.'),
    unmarshalType: z
      .string()
      .optional()
      .describe('What the JSON must be: a Map, List, JsonNode, String or the like.'),
    useList: z
      .boolean()
      .default(false)
      .describe('The JSON must be an array, of `unmarshalType` if that is given.'),
    collectionType: z
      .string()
      .optional()
      .describe('As `useList`, giving this kind of List or Set.'),
    include: z
      .enum(['ALWAYS', 'NON_NULL', 'NON_ABSENT', 'NON_EMPTY', 'USE_DEFAULTS'])
      .optional()
      .describe('Leaves null, or also empty, values out of the objects that are written.'),
    enableFeatures: commaList()
      .optional()
      .describe(`Jackson features to turn on: ${[...FEATURES.keys()].join(', ')}.`),
    disableFeatures: commaList().optional().describe('Jackson features to turn off.'),
    dateFormatPattern: z
      .string()
      .optional()
      .describe('Writes dates as text in this pattern, not as milliseconds.'),
    timezone: z
      .string()
      .default('UTC')
      .describe('The time zone of dates that are written as text.'),
    contentTypeHeader: z
      .boolean()
      .default(true)
      .describe('Sets `Content-Type` to `application/json` when marshalling.'),
    maxStringLength: z
      .int()
      .min(1)
      .default(20_000_000)
      .describe('The most characters in one string that is read.'),
  })
  .meta({
    tuning: [
      'useDefaultObjectMapper',
      'autoDiscoverObjectMapper',
      'autoDiscoverSchemaResolver',
      'combineUnicodeSurrogates',
    ],
  });

type JsonOptions = z.output<typeof options>;

function featuresOf(given: JsonOptions): (name: string) => boolean {
  const features = new Map(FEATURES);
  for (const option of ['enableFeatures', 'disableFeatures'] as const) {
    for (const name of (given[option] ?? []).map(simpleName)) {
      if (!features.has(name) && !CLASS_BINDING_FEATURE.test(name))
        throw new LoadError('unsupported', `The Jackson feature ${name} is not supported.`, {
          option,
        });
      features.set(name, option === 'enableFeatures');
    }
  }
  return (name) => features.get(name) === true;
}

/** Gives undefined for JSON of another shape. */
type Shape = (value: unknown) => unknown;

const SHAPES: readonly (readonly [RegExp, Shape])[] = [
  [/^(Object|JsonNode|JsonElement|JsonValue|Jsonable)$/, (value) => value],
  [
    /^(Map|HashMap|LinkedHashMap|ObjectNode|JsonObject|JSONObject)$/,
    (value) => (isMap(value) ? value : undefined),
  ],
  [
    /^(List|ArrayList|LinkedList|Collection|ArrayNode|JsonArray|JSONArray|Object\[])$/,
    (value) => (Array.isArray(value) ? value : undefined),
  ],
  [/^(Set|HashSet|LinkedHashSet)$/, (value) => (Array.isArray(value) ? new Set(value) : undefined)],
  [
    /^String$/,
    (value) => (typeof value === 'object' && !isNumber(value) ? undefined : printValue(value)),
  ],
  [/^Boolean$/, (value) => (typeof value === 'boolean' ? value : undefined)],
  [
    /^(Integer|Long|BigInteger)$/,
    (value) => (Number.isInteger(value) || typeof value === 'bigint' ? value : undefined),
  ],
  [/^Double$/, (value) => (isNumber(value) ? toDouble(value) : undefined)],
  [/^BigDecimal$/, (value) => (isNumber(value) ? toDecimal(value) : undefined)],
];

function shapeOf(type: string, option: string): Shape {
  const shape = SHAPES.find(
    ([names]) => LIBRARY_CLASS.test(type) && names.test(simpleName(type)),
  )?.[1];
  if (!shape) {
    const message = `${type} is a Java class. Leave ${option} out to get maps and lists, and read them as \${body[name]}.`;
    throw new LoadError('needs-java', message, { option });
  }
  return (value) => {
    const shaped = value === null ? null : shape(value);
    if (shaped !== undefined) return type.endsWith('Node') ? markAsJsonNode(shaped) : shaped;
    const message = `Cannot read ${type} from JSON that holds ${classNameOf(value)}`;
    throw new JavaException('com.fasterxml.jackson.databind.exc.MismatchedInputException', message);
  };
}

function resultShape(given: JsonOptions, wrapsSingle: boolean): Shape {
  const item = shapeOf(given.unmarshalType ?? 'Object', 'unmarshalType');
  if (!given.useList && given.collectionType === undefined) return item;
  const list = shapeOf(given.collectionType ?? 'java.util.List', 'collectionType');
  return (value) =>
    list(Array.isArray(value) ? value.map(item) : wrapsSingle ? [item(value)] : value);
}

function datePrinter(
  { dateFormatPattern, timezone }: JsonOptions,
  asTimestamps: boolean,
): JsonWriteOptions['printDate'] {
  if (dateFormatPattern === undefined && asTimestamps) return undefined;
  try {
    const { format } = dateFormat(dateFormatPattern ?? "yyyy-MM-dd'T'HH:mm:ss.SSSXXX", timezone);
    return dateFormatPattern === undefined
      ? (date) => format(date).replace(/Z$/, '+00:00')
      : format;
  } catch (error) {
    const option = (error as Error).name.includes('Zone') ? 'timezone' : 'dateFormatPattern';
    throw new LoadError('invalid-value', (error as Error).message, { option });
  }
}

export const json = defineFormat({
  name: 'json',
  summary:
    'Reads JSON into maps and lists, and writes them back, keeping digits and the order of keys.',
  example: `- unmarshal:
    json: {}
- marshal:
    json:
      prettyPrint: true`,
  options,
  marshal(given, route) {
    const has = featuresOf(given);
    const isGson = given.library.toLowerCase() === 'gson';
    const omitsNull = isGson || given.include?.startsWith('NON_') || !has('WRITE_NULL_MAP_VALUES');
    const writing: JsonWriteOptions = {
      pretty: given.prettyPrint || has('INDENT_OUTPUT'),
      itemsOnLines: isGson,
      sortKeys: has('ORDER_MAP_ENTRIES_BY_KEYS'),
      plainDecimals: has('WRITE_BIGDECIMAL_AS_PLAIN'),
      omit: given.include === 'NON_EMPTY' ? isEmpty : omitsNull ? isNull : undefined,
      printDate: datePrinter(given, has('WRITE_DATES_AS_TIMESTAMPS')),
      maxDepth: route.setting(jsonNesting),
    };
    return (exchange) => {
      exchange.body = Buffer.from(writeJson(exchange.body, writing));
      if (given.contentTypeHeader) setContentType(exchange, 'application/json');
    };
  },
  unmarshal(given, route) {
    const has = featuresOf(given);
    const shape = resultShape(given, has('ACCEPT_SINGLE_VALUE_AS_ARRAY'));
    const reading: JsonReadOptions = {
      decimals: has('USE_BIG_DECIMAL_FOR_FLOATS') || given.unmarshalType?.endsWith('BigDecimal'),
      allowTrailing: !has('FAIL_ON_TRAILING_TOKENS'),
      onTrailing(line, column) {
        route.log.write(
          'warn',
          `Only the first JSON value was read. The text from line ${line}, column ${column} on is dropped.`,
          { at: route.at },
        );
      },
      allowComments: has('ALLOW_COMMENTS'),
      allowSingleQuotes: has('ALLOW_SINGLE_QUOTES'),
      allowUnquotedNames: has('ALLOW_UNQUOTED_FIELD_NAMES'),
      allowControlCharacters: has('ALLOW_UNQUOTED_CONTROL_CHARS'),
      allowTrailingComma: has('ALLOW_TRAILING_COMMA'),
      refuseDuplicates: has('STRICT_DUPLICATE_DETECTION'),
      maxStringLength: given.maxStringLength,
      maxDepth: route.setting(jsonNesting),
    };
    return (exchange) => {
      const { body } = exchange;
      const isRead = isMap(body) || Array.isArray(body);
      exchange.body = shape(
        isRead ? body : parseJson(toDocumentText(body, exchange) ?? '', reading),
      );
    };
  },
});
