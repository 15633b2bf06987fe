import { describe, expect, it } from 'vitest';
import {
  readFolder,
  startRoutes,
  startSteps,
  temporaryFolder,
  validateRoutes,
  writeFiles,
} from '../support/routes.js';

const route = (steps, beans = []) =>
  JSON.stringify([{ beans }, { from: { uri: 'direct:a', steps } }]);

/** The reply of a route with these steps and beans, with `Shop.ts` beside it. */
async function ask(source, steps, { beans, body = 'x', headers, files, properties } = {}) {
  const given = { 'route.yaml': route(steps, beans), 'Shop.ts': source, ...files };
  return (await startRoutes(given, { properties })).ask('direct:a', body, headers);
}

const call = (method) => [{ bean: { beanType: 'com.acme.Shop', method } }];
const shop = (members) => `export class Shop {\n${members}\n}`;

describe('calling a method', () => {
  it.each([
    ['the only one', 'greet(name) { return `Hi ${name}`; }', undefined, 'Hi 21'],
    ['a typed body', 'twice(n: number) { return n + n; }', undefined, '42'],
    ['an async one', 'async f(s: string) { await 0; return s + s; }', 'f', '2121'],
    ['a static one', 'static f() { return "static"; }', 'f', 'static'],
    ['one that returns nothing', 'f() {}', 'f', '21'],
    ['one that returns null', 'f() { return null; }', 'f', null],
    ['a processor', 'other(a) {} process(e) { e.body = e.headers.WHO; }', undefined, 'Ada'],
    ['by the body type', 'a(n: number) { return 1; } b(s: string) { return 2; }', undefined, '2'],
    ['past private ones', 'private a() {} #b() {} setX(x) {} c() { return 3; }', undefined, '3'],
    ['with headers', 'f(headers, text) { return headers.who + text; }', 'f', 'Ada21'],
    [
      'with arguments',
      'f(a: string, b: number, c, d, e) { return JSON.stringify([a, b, c, d, e]); }',
      "f('a, b', ${body}, true, null, 2.0)",
      '["a, b",21,true,null,2]',
    ],
    ['with a gap', 'f(a, b) { return a + b; }', 'f(*, ${header.who})', '21Ada'],
    ['with a default', 'f(a = "none") { return a; }', 'f(${header.absent})', 'none'],
    [
      "in Camel's words",
      'f(x: Exchange) { x.getMessage().setBody(x.getIn().getBody(Number) + x.getHeader("n", 1)); }',
      'f',
      '22',
    ],
  ])('calls %s', async (_, members, method, expected) => {
    expect(await ask(shop(members), call(method), { body: '21', headers: { who: 'Ada' } })).toBe(
      expected,
    );
  });

  it('parses JSON for a parameter that is declared as data', async () => {
    const source = `interface Order { price: number }\n${shop('f(o: Order) { return o.price.toFixed(2); }')}`;
    expect(await ask(source, call('f'), { body: Buffer.from('{"price": 10.0}') })).toBe('10.00');
  });

  it('fails a message when the choice is ambiguous', async () => {
    await expect(ask(shop('a(x) {} b(x) {}'), call())).rejects.toThrow(/Ambiguous.*: a, b\./);
  });

  it.each([
    [{ to: 'bean:shop?method=f' }],
    [{ to: 'bean:com.acme.Shop' }],
    [{ to: 'class:com.acme.Shop?bean.mark=!' }],
    [{ bean: 'shop' }],
    [{ setBody: { method: { ref: 'shop', method: 'f' } } }],
    [{ setBody: { method: 'shop.f(${body})' } }],
    [{ setBody: { simple: '${bean:shop.f}' } }],
    [{ toD: 'bean:${header.name}' }],
  ])('reaches a bean by %j', async (step) => {
    const source = shop('mark = "!"; f(text) { return text + this.mark; }');
    const options = { beans: [{ name: 'shop', type: 'com.acme.Shop' }], headers: { name: 'shop' } };
    expect(await ask(source, [step], options)).toBe('x!');
  });

  it.each([
    ['Singleton', '4'],
    ['Request', '2'],
    ['Prototype', '1'],
  ])('keeps instances by the scope %s', async (scope, expected) => {
    const step = { bean: { beanType: 'Shop', scope } };
    const files = { 'Shop.ts': shop('n = 0; next() { return ++this.n; }') };
    const loop = [{ loop: { constant: '2', steps: [step] } }];
    const running = await startSteps(loop, { files });
    await running.ask('');
    expect(await running.ask('')).toBe(expected);
  });

  it('calls built-in beans', async () => {
    const beans = [{ name: 'seen', type: 'java.util.ArrayList' }];
    const steps = [{ to: 'bean:seen?method=add' }, { bean: { ref: 'seen', method: 'get(0)' } }];
    expect(await ask('', steps, { beans })).toBe('x');
  });
});

describe('finding a module', () => {
  it.each([
    ['Shop.js', 'export default class { f() { return 1; } }'],
    ['Shop.cjs', 'class Shop { f() { return 1; } }\nmodule.exports = { Shop };'],
    ['Shop.mjs', 'const one = await Promise.resolve(1);\nexport const Shop = { f: () => one };'],
    ['com/acme/Shop.ts', 'export function Shop() { return 1; }'],
  ])('takes %s', async (name, source) => {
    const { ask } = await startSteps(call(), { files: { [name]: source } });
    expect(await ask('')).toBe('1');
  });

  it('follows imports and inherited methods', async () => {
    const files = { 'lib/base.ts': 'export class Base { f(n: number) { return n + 1; } }' };
    const source = 'import { Base } from "./lib/base.js";\nexport class Shop extends Base {}';
    expect(await ask(source, call('f'), { files, body: '1' })).toBe('2');
  });

  it('gives a bean the running camelts', async () => {
    const source = `import { JavaException, Exchange } from 'camelts';
      ${shop('f(e: Exchange) { throw new JavaException("java.io.IOException", "disk"); }')}`;
    const caught = {
      exception: ['java.io.IOException'],
      steps: [{ setBody: { constant: 'caught' } }],
    };
    expect(await ask(source, [{ doTry: { steps: call('f'), doCatch: [caught] } }])).toBe('caught');
  });
});

describe('validate', () => {
  const check = (source, steps = call('f'), beans = []) =>
    validateRoutes({ 'route.yaml': route(steps, beans), ...(source && { 'Shop.ts': source }) });

  it('does not run the module', async () => {
    expect(await check(`throw new Error("ran");\n${shop('f() {}')}`)).toEqual([]);
  });

  it.each([
    [undefined, { code: 'needs-java', message: expect.stringContaining('create Shop.ts') }],
    ['class Shop {}', { code: 'invalid-resource', message: expect.stringContaining('not export') }],
    [shop('g() {}'), { code: 'invalid-value', message: expect.stringContaining('no method "f"') }],
    [shop('f( {'), { code: 'invalid-resource', file: 'Shop.ts', line: 3 }],
    [`import "./gone";\n${shop('f() {}')}`, { code: 'unresolved', file: 'Shop.ts', column: 8 }],
  ])('explains %j', async (source, expected) => {
    expect(await check(source)).toMatchObject([expected]);
  });

  it("checks properties against the class's fields", async () => {
    const beans = [{ name: 's', type: 'Shop', properties: { limit: 'high', limt: 1 } }];
    expect(await check(shop('limit = 0;'), [], beans)).toMatchObject([
      { message: 'This must be a number, not "high".' },
      { message: 'Shop has no property "limt". Did you mean "limit"?' },
    ]);
  });
});

describe('declaring a bean', () => {
  const show = [{ bean: { ref: 's', method: 'show' } }];
  const state = 'show() { return JSON.stringify(this); }';
  const declared = (source, bean, others = []) =>
    ask(source, show, { beans: [{ name: 's', type: 'com.acme.Shop', ...bean }, ...others] });

  it('sets nested, dotted and referring properties, as their declared types', async () => {
    const source = shop(`code?: string; size = 0; pool = { min: 1, max: 2 }; other: unknown;
      setOpen(open: boolean) { this.isOpen = open; } ${state}`);
    const properties = {
      code: 7,
      size: '3',
      'pool.min': '4',
      pool: { max: '5' },
      open: 'true',
      other: '#bean:o',
    };
    const other = { name: 'o', type: 'java.util.ArrayList', constructors: { 0: 'a,b' } };
    expect(JSON.parse(await declared(source, { properties }, [other]))).toEqual({
      code: '7',
      size: 3,
      pool: { min: 4, max: 5 },
      isOpen: true,
      other: ['a', 'b'],
    });
  });

  const made = 'constructor(public a: string, public b: number) {}';
  const constructors = { 1: '2', 0: 1 };

  it.each([
    ['a constructor', { constructors }],
    ['arguments in its type', { type: "#class:Shop('1', 2)" }],
    ['a factory method', { constructors, factoryMethod: 'of' }],
    ['a factory class', { constructors, factoryBean: 'com.acme.Shop', factoryMethod: 'of' }],
  ])('makes it with %s', async (_, bean) => {
    const source = shop(
      `${made} static of(a: string, b: number) { return new Shop(a, b); } ${state}`,
    );
    expect(await declared(source, bean)).toBe('{"a":"1","b":2}');
  });

  it('makes it with a builder', async () => {
    const source = `${shop(`${made} ${state}`)}
      export class Builder { a(v: string) { this._a = v; return this; } build() { return new Shop(this._a, 0); } }`;
    const bean = { builderClass: 'com.acme.Shop$Builder', properties: { a: 5 } };
    expect(await declared(source, bean)).toBe('{"a":"5","b":0}');
  });

  it('makes it with a script', async () => {
    const beans = [{ name: 's', scriptLanguage: 'simple', script: 'Hi {{who}}' }];
    const steps = [{ setBody: { simple: '${ref:s}' } }];
    expect(await ask('', steps, { beans, properties: { who: 'Ada' } })).toBe('Hi Ada');
  });

  it('reads camel.beans.*', async () => {
    const properties = { 'camel.beans.s': '#class:com.acme.Shop', 'camel.beans.s.max-size': '3' };
    expect(await ask(shop(`maxSize = 0; ${state}`), show, { properties })).toBe('{"maxSize":3}');
  });

  it('points into the source when it does not start', async () => {
    const source = shop(`constructor() {\n throw new Error("no licence"); }\n${state}`);
    await expect(declared(source, {})).rejects.toThrow(
      'Shop.ts:3: The bean s did not start: no licence',
    );
  });
});

describe('a running bean', () => {
  it('fails only its message, and the log has its line', async () => {
    const files = {
      'Shop.ts': shop('f(s: string) {\n if (s) throw new Error(s);\n return "ok"; }'),
    };
    const { ask, logs } = await startSteps(call('f'), { files });
    await expect(ask('boom')).rejects.toThrow('boom');
    expect(await ask('')).toBe('ok');
    expect(JSON.stringify(logs)).toContain('Shop.ts:3');
  });

  it.each(['ts', 'mjs'])(
    'is replaced when a .%s file that it imports changes',
    async (extension) => {
      const source = `import fs from 'node:fs'; import { word } from './word.${extension}';
      ${shop(`n = 0; file = ''; async open() { await 0; this.n = 10; }
      close() { fs.writeFileSync(this.file, 'closed'); } f() { return word + ++this.n; }`)}`;
      const bean = { name: 's', type: 'Shop', initMethod: 'open', destroyMethod: 'close' };
      const word = (text) => ({ [`word.${extension}`]: `export const word = "${text}";` });
      const routes = {
        'route.yaml': route([{ bean: 's' }], [{ ...bean, properties: { file: '{{log}}' } }]),
      };
      const folder = temporaryFolder({ 'Shop.ts': source, ...word('a') });
      const { ask, reload } = await startRoutes(routes, {
        folder,
        properties: { log: `${folder}/log` },
      });
      expect(await ask('direct:a')).toBe('a11');
      await reload(routes);
      expect(await ask('direct:a')).toBe('a12');
      writeFiles(folder, word('b'));
      await reload(routes);
      expect(await ask('direct:a')).toBe('b11');
      await expect.poll(() => readFolder(folder).log).toBe('closed');
    },
  );

  it('serves as a strategy, a predicate and an exception class', async () => {
    const files = {
      'Sum.ts': `export class Sum { aggregate(old, next) {
        if (old) next.body = Number(old.text()) + Number(next.text()); return next; } }`,
      'isLarge.ts': 'export const isLarge = (n: number) => n > 5;',
      'TooMuch.ts': 'export class TooMuch extends Error { constructor(m) { super(m.trim()); } }',
    };
    const fail = { throwException: { exceptionType: 'com.acme.TooMuch', message: '${body}' } };
    const { ask } = await startSteps(
      [
        {
          split: {
            tokenize: ',',
            aggregationStrategy: '#class:com.acme.Sum',
            steps: [{ log: 'part' }],
          },
        },
        { filter: { method: 'isLarge', steps: [fail] } },
      ],
      { files },
    );
    expect(await ask('1,2')).toBe('3');
    await expect(ask('1,2,3')).rejects.toThrow('6');
  });
});
