import path from 'node:path';
import type Mustache from 'mustache';
import * as z from 'zod';
import { toText } from '../core/convert.js';
import { defineComponent } from '../core/definitions.js';
import { isMap, mapGet, mapHas } from '../core/java/maps.js';
import { getterReader, methodFinder } from '../core/java/methods.js';
import { isLazySequence } from '../core/java/types.js';
import { withValue } from '../core/processor.js';
import type { SourceFile } from '../core/source.js';
import { faultAt, type Files } from '../support/documents/files.js';
import { JsonNode } from '../support/documents/json-node.js';
import {
  loadTemplate,
  templateNames,
  textTemplateOptions,
} from '../support/documents/templates.js';
import { referenceTo } from '../support/xml/references.js';

/** The values of the open sections, the innermost last. */
type Stack = readonly unknown[];
type Render = (stack: Stack) => string;

const escapeHtml = (text: string): string => text.replace(/[&<>"'`=\t\n\r]/g, referenceTo);

/** Gives undefined where the value has no such key, getter or method. */
function member(name: string): (value: unknown) => unknown {
  const getter = getterReader(name);
  const find = methodFinder(
    /^(size|length|trim|to\w+|entrySet|keySet|values)$/.test(name) ? name : '',
  );
  return (given) => {
    const value = given instanceof JsonNode ? given.tree : given;
    if (value === null || value === undefined) return undefined;
    if (!isMap(value)) return getter(value) ?? find(value)?.(value, []);
    if (mapHas(value, name)) return mapGet(value, name);
    return name.endsWith('Set') ? find(value)?.(value, []) : undefined;
  };
}

function lookUp(name: string): (stack: Stack) => unknown {
  if (name === '.') return (stack) => stack.at(-1);
  const [first = member(''), ...rest] = name.split('.').map(member);
  return (stack) => {
    const owner = stack.findLast((value) => first(value) !== undefined);
    return rest.reduce((value, read) => read(value), first(owner));
  };
}

function itemsOf(value: unknown): unknown[] {
  if (Array.isArray(value) || value instanceof Set || isLazySequence(value))
    return [...(value as Iterable<unknown>)];
  return value === null || value === undefined || value === false || value === '' ? [] : [value];
}

/** The library parses. Values are read and printed here, so that they look as they do in Java. */
function compileFile(
  library: typeof Mustache,
  tags: [string, string],
  file: SourceFile,
  files: Files,
  partials = new Map<string, Render>(),
): Render {
  function partial(name: string): Render {
    const found = files.read(path.extname(name) ? name : name + path.extname(file.name), file);
    if (!partials.has(found.name)) {
      // It may include itself, and so is listed before it compiles.
      partials.set(found.name, () => '');
      partials.set(found.name, compileFile(library, tags, found, files, partials));
    }
    return (stack) => partials.get(found.name)?.(stack) ?? '';
  }

  function compileSpan([kind, name, , , inner]: Mustache.TemplateSpans[number]): Render {
    if (kind === 'text') return () => name;
    if (kind === '>') return partial(name);
    const read = lookUp(name);
    if (kind === 'name') return (stack) => escapeHtml(toText(read(stack)) ?? '');
    if (kind === '&') return (stack) => toText(read(stack)) ?? '';
    if (kind !== '#' && kind !== '^') return () => '';
    const body = compileSpans(inner as Mustache.TemplateSpans);
    if (kind === '^') return (stack) => (itemsOf(read(stack)).length === 0 ? body(stack) : '');
    return (stack) =>
      itemsOf(read(stack)).reduce<string>((text, item) => text + body([...stack, item]), '');
  }

  function compileSpans(spans: Mustache.TemplateSpans): Render {
    const parts = spans.map(compileSpan);
    return (stack) => parts.reduce((text, part) => text + part(stack), '');
  }

  let spans: Mustache.TemplateSpans;
  try {
    spans = new library.Writer().parse(file.text, tags) as Mustache.TemplateSpans;
  } catch (error) {
    const [, reason, offset = 0] = /^(.*?)(?: at (\d+))?$/s.exec((error as Error).message) ?? [];
    const { line, column } = file.locate(Number(offset));
    throw faultAt(file, `Faulty template: ${reason}.`, line, column);
  }
  return compileSpans(spans);
}

export const mustache = defineComponent({
  name: 'mustache',
  summary: 'Replaces the body with a Mustache template, filled from the body and headers.',
  example: '- to: mustache:letter.mustache',
  path: 'resourceUri',
  options: textTemplateOptions
    .extend({
      startDelimiter: z.string().default('{{').describe('What a tag starts with.'),
      endDelimiter: z.string().default('}}').describe('What a tag ends with.'),
    })
    .meta({ tuning: ['lazyStartProducer'] }),
  async producer(given, endpoint) {
    const library = await endpoint.package<{ default: typeof Mustache }>('mustache');
    const template = await loadTemplate(given, endpoint, {
      headers: ['CamelMustacheTemplate', 'CamelMustacheResourceUri'],
      compile: (file, files) =>
        compileFile(library.default, [given.startDelimiter, given.endDelimiter], file, files),
    });
    return withValue(template, (exchange, render) => {
      exchange.body = render([templateNames(exchange, given.allowContextMapAll)]);
    });
  },
});
