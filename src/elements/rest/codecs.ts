import type { RouteContext } from '../../core/context.js';
import type { FormatDirection } from '../../core/definitions.js';
import { LoadError } from '../../core/problems.js';
import type { Processor } from '../../core/processor.js';
import { formatByName } from '../../support/beans/named-formats.js';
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
  const codecOf = async (syntax: Syntax): Promise<Codec> => ({
    read: await formatFor(syntax, 'unmarshal', config, route),
    write: await formatFor(syntax, 'marshal', config, route),
  });
  const codecs = new Map<Syntax, Codec | undefined>();
  if (mode !== 'off' && mode !== 'xml') codecs.set('json', await codecOf('json'));
  if (mode === 'off' || mode === 'json') return codecs;
  if (config.xmlDataFormat === 'jacksonXml') return codecs.set('xml', await codecOf('xml'));
  const advice =
    'JAXB binds XML to Java classes. Set xmlDataFormat: jacksonXml to bind it to maps.';
  if (mode === 'xml') throw new LoadError('needs-java', advice);
  if (mode === 'json_xml') route.warn('needs-java', `${advice} Until then, XML passes as text.`);
  return codecs.set('xml', undefined);
}

/** A `dataFormatProperty` is for all formats, unless it starts as `json.in.` or `xml.out.` does. */
function formatFor(
  syntax: Syntax,
  direction: FormatDirection,
  { dataFormatProperty = [], jsonDataFormat }: RestConfiguration,
  route: RouteContext,
): Promise<Processor> {
  const prefix = `${syntax}.${direction === 'marshal' ? 'out' : 'in'}.`;
  const own = dataFormatProperty
    .map(
      ({ key, value }) => [key.startsWith(prefix) ? key.slice(prefix.length) : key, value] as const,
    )
    .filter(([key]) => !/^(json|xml)\.|^mustBeJAXBElement$/.test(key));
  const options = { ...Object.fromEntries(own), contentTypeHeader: false };
  return syntax === 'json'
    ? formatByName('json', { library: jsonDataFormat, ...options }, direction, route)
    : formatByName('jacksonXml', options, direction, route);
}
