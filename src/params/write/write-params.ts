import { isKnownCharset, xmlEncodingOf } from '../../core/charsets.js';
import type { RouteContext } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import { LoadError } from '../../core/problems.js';
import type { Exchange } from '../../core/exchange.js';
import { addToNextQuery } from '../../support/http/extra-query.js';
import { charsetOf, essenceOf } from '../../support/http/media-types.js';
import { encodeComponent } from '../../support/http/query.js';
import { fieldsOf, type Path } from '../../support/params/paths.js';
import { parameterText } from '../../support/params/values.js';
import { compileEach, invalid, within } from '../faults.js';
import { notationOf } from '../media.js';
import { checkSpelling } from '../../support/params/spelling.js';
import { compileBuiltBody, compileField } from './built-body.js';
import { fitterTo } from './charsets.js';
import { compileFormTemplate, formPairs } from './form.js';
import { compileJsonTemplate } from './json.js';
import { type OutputOptions, WRITE_OPTIONS, type WriteOptions } from './options.js';
import { NULL, OMIT, Outputs } from './outputs.js';
import { type Render, rendered, Template } from './template.js';
import { compileXmlTemplate } from './xml.js';

interface Target {
  readonly entry: OutputOptions;
  readonly name: Path;
}

const TEMPLATES = { json: compileJsonTemplate, xml: compileXmlTemplate, form: compileFormTemplate };

export const writeParams = defineStep({
  name: 'writeParams',
  summary: 'Writes parameters to the body, headers or query, each escaped for its place.',
  example: `- writeParams:
    template: '{"ref": "\${reference}", "fee": \${fee}}'
    params:
      - {name: trace, to: header, path: X-Trace}`,
  options: WRITE_OPTIONS,
  async compile(options, route) {
    const { template, params = [] } = options;
    if (template === undefined && params.length === 0)
      throw new LoadError('missing-option', 'writeParams needs a "template" or "params".');
    const isXml = template?.trimStart().startsWith('<');
    const contentType = options.contentType ?? `application/${isXml ? 'xml' : 'json'}`;
    const charset = bodyCharset(options, contentType);
    const fit =
      charset && !/^utf/i.test(charset) ? fitterTo(charset, notationOf(contentType)) : undefined;
    // Options for the body must not touch a header, so each entry for one has its own.
    const outputs = new Outputs(options);
    const inBody = params.filter(({ to }) => to === 'body');
    const targets = await compileEach(route, inBody, (entry) => ({
      entry,
      name: outputs.add(entry),
    }));
    const others = await compileEach(
      route,
      params.filter(({ to }) => to !== 'body'),
      (entry) => compileOutsideBody(entry, new Outputs(options)),
    );
    const render = await compileBody(options, targets, outputs, contentType, route);

    return (exchange) => {
      const body = render?.(exchange);
      for (const write of others) write(exchange);
      if (body === undefined) return;
      exchange.body = fit ? fit(body) : body;
      exchange.headers.setByKey('content-type', 'Content-Type', contentType);
      // The request's character set says nothing about the new body.
      if (charset === undefined) exchange.properties.delete('CamelCharsetName');
      else exchange.properties.set('CamelCharsetName', charset);
    };
  },
});

/** An XML declaration names it too, and a reader goes by that. */
function bodyCharset(options: WriteOptions, contentType: string): string | undefined {
  const named = charsetOf(contentType);
  const declared = xmlEncodingOf(options.template?.trimStart() ?? '');
  const charset = named ?? (/^utf-?8$/i.test(declared ?? '') ? undefined : declared);
  if (charset === undefined || isKnownCharset(charset)) return charset;
  throw invalid(
    options,
    named ? 'contentType' : 'template',
    `"${charset}" is not a character set.`,
  );
}

async function compileBody(
  options: WriteOptions,
  targets: readonly Target[],
  outputs: Outputs,
  contentType: string,
  route: RouteContext,
): Promise<Render | undefined> {
  const { template: text } = options;
  const notation = notationOf(contentType);
  if (text === undefined && targets.length === 0) return undefined;
  if (!notation && (text === undefined || essenceOf(contentType) !== 'text/plain')) {
    const message = `Values cannot be escaped for "${contentType}". Use JSON, XML, a form, or a text/plain template.`;
    throw invalid(options, 'contentType', message);
  }
  if (text === undefined) {
    const as = notation ?? 'json';
    const fields = await compileEach(route, targets, ({ entry, name }) =>
      compileField(entry, name, outputs, as),
    );
    return compileBuiltBody(fields, as);
  }
  for (const { entry } of targets.filter(({ entry }) => entry.path !== undefined)) {
    const message = '"path" has no effect here: the template says where the value goes.';
    route.warn('suspicious', message, { in: entry, option: 'path' });
  }
  return within(options, 'template', () => {
    const template = new Template(text, outputs);
    for (const { reference, offset, length } of template.references.values()) {
      if (reference.kind === 'parameter')
        checkSpelling(route, String(reference.path[0]), { option: 'template', offset, length });
    }
    return notation
      ? TEMPLATES[notation](template)
      : rendered(template.stretch(0, text.length, String));
  });
}

function compileOutsideBody(entry: OutputOptions, outputs: Outputs): (exchange: Exchange) => void {
  const path = outputs.add(entry);
  const read = outputs.field({ kind: 'parameter', path });
  const name = entry.path?.replace(/\[\]$/, '') ?? fieldsOf(path);
  if (entry.to === 'query') {
    const encodedName = encodeComponent(name);
    return (exchange) => {
      addToNextQuery(exchange, formPairs(encodedName, read(exchange), encodeComponent));
    };
  }
  return (exchange) => {
    const value = read(exchange);
    // A header that the caller sent under this name must not pass for the parameter.
    if (value === OMIT || value === null) exchange.headers.delete(name);
    else if (Array.isArray(value)) exchange.headers.set(name, value.map(parameterText));
    else exchange.headers.set(name, value === NULL ? 'null' : parameterText(value));
  };
}
