import { isAlias, isScalar, isSeq, type ParsedNode, type Scalar, type YAMLMap } from 'yaml';
import { JavaException } from '../../core/java/exceptions.js';
import { yamlTokens } from '../../core/java/limits.js';
import { isMap, mapEntries, mapOf } from '../../core/java/maps.js';
import { isNumber, toDouble } from '../../core/java/numbers.js';
import { parseBoundedYaml } from '../../core/yaml-documents.js';
import { documentNesting, yamlSize } from '../limits.js';
import { placeIn } from '../text-place.js';
import { plainValue } from './scalars.js';

export interface YamlLimits {
  readonly size: number;
  readonly depth: number;
  readonly tokens: number;
  readonly collectionAliases: number;
}

const STANDARD_TAG =
  /^tag:yaml\.org,2002:(?=(str|int|float|bool|null|timestamp|binary|map|seq|set)$)/;

export const yamlFailure = (message: string): JavaException =>
  new JavaException('org.yaml.snakeyaml.error.YAMLException', message);

export function readYaml(text: string, limits: YamlLimits): unknown {
  if (text.length > limits.size)
    throw yamlFailure(
      `The YAML is longer than ${limits.size} characters. If that is right, raise ${yamlSize.key}.`,
    );
  // Scalars come as text, and are given their types here.
  const parsed = parseBoundedYaml(text, { nesting: limits.depth, tokens: limits.tokens });
  const builder = new Builder(text, limits);
  if (parsed.passed === 'nesting') return builder.tooDeep(parsed.offset);
  if (parsed.passed)
    throw yamlFailure(
      `The YAML has more than ${limits.tokens} tokens. If that is right, raise ${yamlTokens.key}.`,
    );
  const [document, second] = parsed.documents;
  const error = document?.errors[0];
  if (error) builder.fail(error.pos[0], error.message);
  if (second)
    builder.fail(second.range[0], 'a second document starts. Split the text at --- first');
  return builder.value(document?.contents ?? null, 1);
}

class Builder {
  /** Each anchor's value, and how many values that holds with its own aliases expanded. */
  private readonly anchors = new Map<string, { value: unknown; weight: number }>();
  private weight = 0;
  private aliases = 0;

  constructor(
    private readonly text: string,
    private readonly limits: YamlLimits,
  ) {}

  fail(offset: number, cause: string): never {
    throw yamlFailure(`Malformed YAML at ${placeIn(this.text, offset)}: ${cause}.`);
  }

  tooDeep(offset: number): never {
    this.fail(offset, `it nests more than ${this.limits.depth} deep (${documentNesting.key})`);
  }

  value(node: ParsedNode | null, depth: number): unknown {
    if (node === null) return null;
    const [at] = node.range;
    if (isAlias(node)) return this.alias(node.source, at);
    if (depth > this.limits.depth) this.tooDeep(at);
    const tag = node.tag === '!' ? 'str' : node.tag?.replace(STANDARD_TAG, '');
    if (tag !== undefined && tag === node.tag)
      this.fail(at, `the tag ${tag} names a type that only Java has`);
    const before = this.weight++;
    let value: unknown;
    if (isScalar(node)) value = this.scalar(node, tag);
    else if (isSeq(node)) value = node.items.map((item) => this.value(item, depth + 1));
    else if (tag === 'set') value = new Set(this.entries(node, depth).keys());
    else value = mapOf(this.entries(node, depth));
    if (node.anchor) this.anchors.set(node.anchor, { value, weight: this.weight - before });
    return value;
  }

  private alias(name: string, at: number): unknown {
    const { value, weight } =
      this.anchors.get(name) ?? this.fail(at, `no anchor &${name} ends above this alias`);
    this.weight += weight;
    if ((isMap(value) || Array.isArray(value)) && ++this.aliases > this.limits.collectionAliases)
      this.fail(
        at,
        `more than ${this.limits.collectionAliases} aliases stand for lists or maps (maxAliasesForCollections)`,
      );
    if (this.weight > this.limits.size)
      this.fail(at, `its aliases expand to more than ${this.limits.size} values (${yamlSize.key})`);
    return value;
  }

  private scalar({ value, type }: Scalar.Parsed, tag: string | undefined): unknown {
    const text = typeof value === 'string' ? value : '';
    // An alias of long text weighs as much as the text, once it is written out.
    this.weight += text.length >> 6;
    if (tag === 'binary') return Buffer.from(text, 'base64');
    if (tag === 'str' || (tag === undefined && type !== 'PLAIN')) return text;
    const typed = plainValue(text);
    return tag === 'float' && isNumber(typed) ? toDouble(typed) : typed;
  }

  /** Its own keys beat those that `<<` merges in, and an earlier merge beats a later one. */
  private entries(node: YAMLMap.Parsed, depth: number): Map<unknown, unknown> {
    const entries = new Map<unknown, unknown>();
    for (const pair of node.items) {
      const key = this.value(pair.key, depth + 1);
      const value = this.value(pair.value, depth + 1);
      if (key !== '<<' || !isScalar(pair.key) || pair.key.type !== 'PLAIN') {
        entries.set(key, value);
        continue;
      }
      for (const merged of Array.isArray(value) ? value : [value]) {
        if (!isMap(merged)) this.fail(pair.key.range[0], '<< needs a map, or a list of maps');
        for (const [name, one] of mapEntries(merged))
          if (!entries.has(name)) entries.set(name, one);
      }
    }
    return entries;
  }
}
