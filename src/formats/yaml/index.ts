import * as z from 'zod';
import { toDocumentText } from '../../core/convert.js';
import { defineFormat } from '../../core/definitions.js';
import { simpleName } from '../../core/java/exceptions.js';
import { classNameOf, isInstance } from '../../core/java/types.js';
import { byMarks, claimTree } from '../../core/message-memory.js';
import { LoadError } from '../../core/problems.js';
import { yamlTokens } from '../../core/java/limits.js';
import { documentNesting, yamlSize } from '../limits.js';
import { readYaml, yamlFailure } from './reader.js';
import { writeYaml } from './writer.js';

const PLAIN_TYPE =
  /^(java\.(lang|util)\.)?(Object|String|Map|(Linked)?HashMap|(Array)?List|Collection)$/;

// What the library's two trees spend on the item that each of these starts.
const asSyntaxTree = byMarks({
  ': ': 1400,
  ':\n': 1400,
  '- ': 700,
  ',': 900,
  '],': 400,
  '},': 400,
});

export const yaml = defineFormat({
  name: 'yaml',
  summary: 'Reads YAML 1.1 into maps and lists, and writes them back.',
  example: '- unmarshal: {yaml: {}}\n- marshal: {json: {}}',
  options: z
    .object({
      library: z.string().default('SnakeYAML').describe('Any name. All read and write alike.'),
      unmarshalType: z
        .string()
        .optional()
        .describe('What the YAML must be: a Map, List or String.'),
      prettyFlow: z
        .boolean()
        .default(false)
        .describe('Writes each item within brackets on its own line.'),
      maxAliasesForCollections: z
        .int()
        .min(0)
        .default(50)
        .describe('The most aliases that stand for lists or maps.'),
    })
    // These choose among the Java classes that a document may name, and it may name none.
    .meta({ tuning: ['useApplicationContextClassLoader', 'allowAnyType', 'typeFilter'] }),
  marshal({ prettyFlow }, route) {
    const maxDepth = route.setting(documentNesting);
    return (exchange) => {
      exchange.body = Buffer.from(writeYaml(exchange.body, prettyFlow, maxDepth));
    };
  },
  unmarshal({ unmarshalType: type, maxAliasesForCollections: collectionAliases }, route) {
    if (type !== undefined && !PLAIN_TYPE.test(type))
      throw new LoadError(
        'needs-java',
        `${type} is a Java class. Leave unmarshalType out to get maps and lists, and read them as \${body[name]}.`,
        { option: 'unmarshalType' },
      );
    const limits = {
      size: route.setting(yamlSize),
      tokens: route.setting(yamlTokens),
      depth: route.setting(documentNesting),
      collectionAliases,
    };
    return (exchange) => {
      const text = toDocumentText(exchange.body, exchange) ?? '';
      if (text.length <= limits.size) claimTree(exchange, text, asSyntaxTree);
      // YAML takes a lone CR for a line break, but the library does not.
      const value = readYaml(text.replace(/\r(?!\n)/g, '\n'), limits);
      if (type !== undefined && value !== null && !isInstance(value, simpleName(type)))
        throw yamlFailure(`Cannot read ${type} from YAML that holds ${classNameOf(value)}.`);
      exchange.body = value;
    };
  },
});
