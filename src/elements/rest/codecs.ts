import * as z from 'zod';
import type { RouteContext } from '../../core/context.js';
import { type JsonWriteOptions, parseJson, writeJson } from '../../core/java/json.js';
import { toDocumentText } from '../../core/java/text.js';
import { nodeOf } from '../../core/nodes.js';
import { dataFormat } from '../../core/options.js';
import { AlreadyReported, LoadError } from '../../core/problems.js';
import type { Processor } from '../../core/processor.js';
import type { RestConfiguration } from '../../support/http/rest/configuration.js';
import type { Inherited } from './options.js';

export type Syntax = 'json' | 'xml';

export interface Codec {
  readonly read: Processor;
  readonly write: Processor;
}

/** The syntaxes that a binding mode covers. One without a codec passes as text. */
export async function codecsFor(
  mode: Inherited['bindingMode'] = 'off',
  config: RestConfiguration,
  route: RouteContext,
): Promise<ReadonlyMap<Syntax, Codec | undefined>> {
  const codecs = new Map<Syntax, Codec | undefined>();
  if (mode !== 'off' && mode !== 'xml') codecs.set('json', jsonCodec(config));
  if (mode === 'off' || mode === 'json') return codecs;
  if (config.xmlDataFormat === 'jacksonXml') return codecs.set('xml', await xmlCodec(route));
  const advice =
    'JAXB binds XML to Java classes. Set xmlDataFormat: jacksonXml to bind it to maps.';
  if (mode === 'xml') throw new LoadError('needs-java', advice);
  if (mode === 'json_xml') route.warn('needs-java', `${advice} Until then, XML passes as text.`);
  return codecs.set('xml', undefined);
}

// These only relax how Jackson fills Java classes, and maps take anything.
const ONLY_FOR_CLASSES = /^(FAIL_ON_(UNKNOWN_PROPERTIES|EMPTY_BEANS|NULL_FOR_PRIMITIVES),?\s*)+$/;

function jsonCodec({ dataFormatProperty = [] }: RestConfiguration): Codec {
  let style: JsonWriteOptions = {};
  for (const { key, value } of dataFormatProperty) {
    const name = key.replace(/^json\.(in\.|out\.)?/, '');
    const isHarmless = name === 'disableFeatures' && ONLY_FOR_CLASSES.test(value);
    if (isHarmless || /^(xml\.|json\.in\.(prettyPrint|include)$|mustBeJAXBElement$)/.test(key))
      continue;
    if (name === 'prettyPrint') style = { ...style, pretty: value === 'true' };
    else if (name === 'include' && value === 'NON_NULL')
      style = { ...style, omit: (item) => item === null };
    else
      throw new LoadError(
        'unsupported',
        `The dataFormatProperty ${key}=${value} is not supported.`,
      );
  }
  return {
    read(exchange) {
      const text = toDocumentText(exchange.body, exchange);
      if (text?.trim()) exchange.body = parseJson(text);
    },
    write(exchange) {
      exchange.body = writeJson(exchange.body, style);
    },
  };
}

async function xmlCodec(route: RouteContext): Promise<Codec> {
  const node = nodeOf({ jacksonXml: {} }, route.at);
  const options = await route.read(z.object({ format: dataFormat() }), node, 'restConfiguration');
  if (!options) throw new AlreadyReported();
  return {
    read: route.format(options.format, 'unmarshal'),
    write: route.format(options.format, 'marshal'),
  };
}
