import * as z from 'zod';
import { toDocumentText } from '../../core/convert.js';
import { defineFormat } from '../../core/definitions.js';
import { JavaException, simpleName } from '../../core/java/exceptions.js';
import { isMap } from '../../core/java/maps.js';
import { classNameOf } from '../../core/java/types.js';
import { commaList } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { XML_NAME } from '../../support/xml/names.js';
import { CLASS_BINDING_FEATURE, isEmpty, isNull, LIBRARY_CLASS } from '../jackson.js';
import { documentNesting } from '../limits.js';
import { isList, setContentType } from '../output.js';
import { readXml, TEXT_KEY, type XmlDocument } from './reader.js';
import { writeXml } from './writer.js';

const options = z
  .object({
    prettyPrint: z.boolean().default(false).describe('Indents the output.'),
    rootName: z
      .string()
      .regex(XML_NAME, 'This is not a name for an element.')
      .optional()
      .describe(
        "The root element that is written; by default the body's Java class, as in Jackson.",
      ),
    unmarshalType: z
      .string()
      .optional()
      .describe('What to read the root element as: a Map, JsonNode, List or String.'),
    useList: z.boolean().default(false).describe("Gives a list of the root's children."),
    collectionType: z
      .string()
      .optional()
      .describe('As `useList`, giving this kind of List or Set.'),
    include: z
      .enum(['ALWAYS', 'NON_NULL', 'NON_ABSENT', 'NON_EMPTY', 'USE_DEFAULTS'])
      .optional()
      .describe('Leaves null, or also empty, values out of what is written.'),
    enableFeatures: commaList().optional().describe('Jackson features to turn on: INDENT_OUTPUT.'),
    disableFeatures: commaList().optional().describe('Jackson features to turn off.'),
    contentTypeHeader: z
      .boolean()
      .default(true)
      .describe('Sets `Content-Type` to `application/xml` when marshalling.'),
  })
  .meta({ tuning: ['enableJaxbAnnotationModule'] });

type XmlOptions = z.output<typeof options>;

/** Jackson reads into a HashMap, and so gives that name to the root when it writes the map again. */
const readRoots = new WeakSet<object>();

function rootMap({ root }: XmlDocument): object {
  const map = isMap(root) ? root : isEmpty(root) ? {} : { [TEXT_KEY]: root };
  readRoots.add(map);
  return map;
}

function rootText({ root }: XmlDocument): unknown {
  if (!isMap(root)) return root;
  throw new JavaException(
    'com.fasterxml.jackson.databind.exc.MismatchedInputException',
    'Cannot read a String from an element that has attributes or children.',
  );
}

function shapeOf(type: string, option: string): (document: XmlDocument) => unknown {
  const name = LIBRARY_CLASS.test(type) ? simpleName(type) : '';
  if (/^(Object|(Linked)?HashMap|Map|JsonNode|ObjectNode)$/.test(name)) return rootMap;
  if (/^((Array|Linked)?List|Collection)$/.test(name)) return ({ items }) => items;
  if (/^((Linked)?Hash)?Set$/.test(name)) return ({ items }) => new Set(items);
  if (name === 'String') return rootText;
  throw new LoadError(
    'needs-java',
    `${type} is a Java class. Leave ${option} out to get maps and lists, and read them as \${body[name]}.`,
    { option },
  );
}

function checkFeatures(given: XmlOptions): void {
  for (const option of ['enableFeatures', 'disableFeatures'] as const) {
    const unknown = given[option]
      ?.map(simpleName)
      .find((name) => name !== 'INDENT_OUTPUT' && !CLASS_BINDING_FEATURE.test(name));
    if (unknown)
      throw new LoadError('unsupported', `The Jackson feature ${unknown} is not supported.`, {
        option,
      });
  }
}

function rootNameOf(body: unknown): string {
  if (isMap(body)) return readRoots.has(body) ? 'HashMap' : 'LinkedHashMap';
  const name = simpleName(classNameOf(body));
  return isList(body) && !(body instanceof Set) ? 'ArrayList' : XML_NAME.test(name) ? name : 'byte';
}

export const jacksonXml = defineFormat({
  name: 'jacksonXml',
  summary: 'Reads XML into maps and lists of text, and writes them as elements.',
  example: `- unmarshal:
    jacksonXml: {}
- marshal:
    jacksonXml: {rootName: order, prettyPrint: true}`,
  options,
  marshal(given, route) {
    checkFeatures(given);
    const writing = {
      pretty:
        given.prettyPrint || (given.enableFeatures ?? []).map(simpleName).includes('INDENT_OUTPUT'),
      omit:
        given.include === 'NON_EMPTY'
          ? isEmpty
          : given.include?.startsWith('NON_')
            ? isNull
            : () => false,
      maxDepth: route.setting(documentNesting),
    };
    return (exchange) => {
      const { body } = exchange;
      exchange.body = Buffer.from(writeXml(given.rootName ?? rootNameOf(body), body, writing));
      if (given.contentTypeHeader) setContentType(exchange, 'application/xml');
    };
  },
  unmarshal(given, route) {
    checkFeatures(given);
    const single = shapeOf(given.unmarshalType ?? 'Map', 'unmarshalType');
    const collection = given.collectionType ?? (given.useList ? 'List' : undefined);
    const shape = collection === undefined ? single : shapeOf(collection, 'collectionType');
    const maxDepth = route.setting(documentNesting);
    return (exchange) => {
      exchange.body = shape(readXml(toDocumentText(exchange.body, exchange) ?? '', maxDepth));
    };
  },
});

export const xml = defineFormat({
  ...jacksonXml,
  name: 'xml',
  summary: 'A shorter name for `jacksonXml`.',
  example: '- unmarshal: {xml: {}}',
});
