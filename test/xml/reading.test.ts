import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as z from 'zod';
import { decodeSavedText, encode } from '../../src/core/charsets.js';
import { defineLanguage } from '../../src/core/definitions.js';
import { LoadError } from '../../src/core/problems.js';
import { SourceFile } from '../../src/core/source.js';
import { parseXml } from '../../src/dsl/xml/parse.js';
import { startRoutes, validateRoutes } from '../support/routes.js';

const route = (steps, attributes = '') =>
  `<route${attributes}><from uri="direct:a"/>${steps}</route>`;
const HELLO = route('<setBody><constant>Hello</constant></setBody>');
const ask = async (xml, options) =>
  (await startRoutes({ 'route.xml': xml }, options)).ask('direct:a', 'x');

/** Each diagnostic with the text that starts at its position. */
async function faults(xml, options) {
  const found = await validateRoutes({ 'route.xml': xml }, options);
  return found.map(({ line, column, code, message }) => ({
    code,
    message,
    text: xml.split('\n')[line - 1].slice(column - 1),
  }));
}

describe('roots and namespaces', () => {
  it.each([
    HELLO,
    `<routes xmlns="http://camel.apache.org/schema/spring">${HELLO}</routes>`,
    `<camel xmlns="http://camel.apache.org/schema/xml-io"><description>d</description>${HELLO}</camel>`,
    `<routes xmlns:c="http://camel.apache.org/schema/spring">${HELLO.replace(/<(\/?)/g, '<$1c:')}</routes>`,
    `<blueprint xmlns="http://www.osgi.org/xmlns/blueprint/v1.0.0">
      <camelContext xmlns="http://camel.apache.org/schema/blueprint">${HELLO}</camelContext></blueprint>`,
  ])('reads %s', async (xml) => {
    expect(await ask(xml)).toBe('Hello');
  });

  it('hands the prefixes in scope to a language that lists namespaces', async () => {
    const prefixes = defineLanguage({
      name: 'prefixes',
      summary: '',
      options: z.object({ namespace: z.array(z.object({ key: z.string(), value: z.string() })) }),
      compile:
        ({ namespace }) =>
        () =>
          namespace.map(({ key, value }) => `${key}=${value}`).sort(),
    });
    const steps =
      '<setBody xmlns:b="inner"><prefixes><namespace key="c" value="own"/></prefixes></setBody>';
    const plugins = [{ languages: { prefixes: () => prefixes } }];
    const xml = route(steps, ' xmlns:a="outer" xmlns:b="hidden"');
    expect(await ask(xml, { plugins })).toBe('[a=outer, b=inner, c=own]');
  });

  it('fills a template, with a bean of its own for each use', async () => {
    const use = (name) =>
      `<templatedRoute routeTemplateRef="count"><parameter name="name" value="${name}"/></templatedRoute>`;
    const { ask } = await startRoutes({
      'route.xml': `<camel><routeTemplate id="count">
        <templateParameter name="name"/><templateParameter name="start" defaultValue="10"/>
        <templateBean name="n" type="#class:java.util.concurrent.atomic.AtomicInteger">
          <constructors><constructor index="0" value="{{start}}"/></constructors></templateBean>
        <route><from uri="direct:{{name}}"/><to uri="bean:{{n}}?method=incrementAndGet"/></route>
      </routeTemplate>${use('a')}${use('b')}</camel>`,
    });
    expect([await ask('direct:a'), await ask('direct:a'), await ask('direct:b')]).toEqual([
      '11',
      '12',
      '11',
    ]);
  });

  it('reads REST verbs, also with a route inside', async () => {
    const { url } = await startRoutes({
      'route.xml': `<camel><restConfiguration clientRequestValidation="true"/><rest path="/pets">
        <get><param name="kind" type="query"><allowableValues><value>cat</value><value>dog</value></allowableValues></param>
          <responseMessage code="200" message="ok"><header name="X"/></responseMessage><to uri="direct:a"/></get>
        <get uri="/{id}"><route><setBody><simple>pet \${header.id}</simple></setBody></route></get>
      </rest>${HELLO}</camel>`,
    });
    const get = async (path) => (await fetch(url + path)).text();
    expect([await get('/pets?kind=dog'), await get('/pets/7')]).toEqual(['Hello', 'pet 7']);
    expect((await fetch(`${url}/pets?kind=ant`)).status).toBe(400);
  });

  it('names formats by id', async () => {
    const xml = `<camel><dataFormats><json id="plain"/><json id="pretty" prettyPrint="true"/></dataFormats>
      ${route('<setBody><constant>[1]</constant></setBody><unmarshal ref="plain"/><marshal><custom ref="pretty"/></marshal>')}</camel>`;
    expect(await ask(xml)).toBe('[ 1 ]');
  });
});

describe('older spellings', () => {
  it('work, each with a warning', async () => {
    const xml = route(`<setProperty propertyName="p"><constant>old</constant></setProperty>
      <setHeader headerName="h"><property>p</property></setHeader>
      <loadBalance><roundRobin/><inOnly uri="log:x"/></loadBalance><setBody><header>h</header></setBody>`);
    expect(await ask(xml)).toBe('old');
    expect((await faults(xml)).map(({ code }) => code)).toEqual(Array(5).fill('deprecated'));
  });
});

describe('faults', () => {
  it.each([
    [route('<setBdy/>'), 'unknown-step', 'setBdy/>', 'Did you mean "setBody"'],
    [route('<log mesage="a"/>'), 'unknown-option', 'mesage=', 'Did you mean "message"'],
    [route('<log\n message="a" loggingLevel="LOUD"/>'), 'invalid-value', 'LOUD', 'one of'],
    [route('<to uri="direct:a?block=true&amp;blok=1"/>'), 'unknown-option', 'blok=1', 'block'],
    [
      route('<setBody><simple>\n a &lt; {{gone}}</simple></setBody>'),
      'unresolved',
      '{{gone}}',
      'gone',
    ],
    [route('<setBody><simpel>a</simpel></setBody>'), 'unknown-option', 'simpel>', '"simple"'],
    [route('<setBody/>'), 'missing-option', 'setBody/>', 'expression'],
    [route('<stop> now</stop>'), 'invalid-structure', 'now<', 'no text'],
    [
      route('<choice><otherwise/><otherwise id="2"/></choice>'),
      'duplicate',
      'otherwise id',
      'twice',
    ],
    [route('<from uri="direct:b"/>'), 'unsupported', 'from uri="direct:b', 'one <from>'],
    [route('<to uri="log:a?x=1&y=2"/>\n<log message="a;"/>'), 'syntax', '&y=2', '&amp;'],
    [route('\n<filter>\n'), 'syntax', '</route>', '</filter> is expected'],
    ['<routes>\n<route>', 'syntax', 'route>', 'never closed'],
    [route('<setBody><simple>1 < 2</simple></setBody>'), 'syntax', ' 2<', '&lt;'],
    [
      '<!DOCTYPE r [<!ENTITY e SYSTEM "route.xml">]><route>&e;</route>',
      'syntax',
      '<!DOCTYPE',
      'DTD',
    ],
    ['<?xml version="1.0" encoding="klingon"?><routes/>', 'unreadable', 'klingon', 'encoding'],
    ['<project/>', 'unknown-element', 'project', 'top-level'],
    ['<camel><routeBuilder ref="x"/></camel>', 'needs-java', 'routeBuilder', 'Java'],
    [route('<step>'.repeat(300)), 'limit', 'step>', '200 deep'],
  ])('explains %#', async (xml, code, text, words) => {
    const [first] = await faults(xml);
    expect({ ...first, text: first.text.slice(0, text.length) }).toEqual({
      code,
      text,
      message: expect.stringContaining(words),
    });
  });

  it('parses any damaged file, or refuses it at a place within it', () => {
    const marks = fc.constantFrom('', '<', '>', '&', '"', '/', ']]>', '<!--', ':', '\0', '=');
    const damage = fc.property(fc.nat(HELLO.length), fc.nat(5), marks, (at, cut, mark) => {
      const text = HELLO.slice(0, at) + mark + HELLO.slice(at + cut);
      try {
        return parseXml(new SourceFile('route.xml', text), 10).at.offset < text.length;
      } catch (error) {
        return (
          error instanceof LoadError &&
          error.where.at.offset >= 0 &&
          error.where.at.offset < text.length
        );
      }
    });
    expect(fc.check(damage, { seed: 1, numRuns: 500 }).counterexample).toBeNull();
  });
});

describe('encodings', () => {
  it.each(['UTF-8', 'UTF-16', 'ISO-8859-2', 'windows-1250'])('follows a declared %s', (charset) => {
    const text = `<?xml version="1.0" encoding="${charset}"?><route id="Łódź"/>`;
    expect(decodeSavedText(encode(text, charset))).toBe(text);
  });
});
