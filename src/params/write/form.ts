import { isMap, mapEntries } from '../../core/java/maps.js';
import { encodeComponent } from '../../support/http/query.js';
import { parameterText } from '../../support/params/values.js';
import { NULL, OMIT } from './outputs.js';
import { type Render, rendered, type RenderOrOmit, separated, type Template } from './template.js';

export const formText = (text: string): string => encodeComponent(text).replaceAll('%20', '+');

/** The pairs for an encoded name: a list repeats it, and a map gives `name.field`. */
export function formPairs(name: string, value: unknown, encode = formText): string[] {
  if (value === OMIT) return [];
  if (Array.isArray(value)) return value.flatMap((item) => formPairs(name, item, encode));
  if (!isMap(value)) return [`${name}=${value === NULL ? 'null' : encode(parameterText(value))}`];
  return mapEntries(value).flatMap(([key, item]) =>
    formPairs((name && `${name}.`) + encode(String(key)), item, encode),
  );
}

export function compileFormTemplate(template: Template): Render {
  const pairs = Array.from(template.outline.trimEnd().matchAll(/[^&]+/g), (pair): RenderOrOmit => {
    const { index: start } = pair;
    const end = start + pair[0].length;
    const equals = start + pair[0].indexOf('=');
    const only = equals > start && template.onlyReference(equals + 1, end);
    if (!only) return rendered(template.stretch(start, end, formText));
    const name = rendered(template.stretch(start, equals, formText));
    const read = template.outputs.field(only);
    return (exchange) => formPairs(name(exchange), read(exchange)).join('&') || undefined;
  });
  return separated(pairs, '&');
}
