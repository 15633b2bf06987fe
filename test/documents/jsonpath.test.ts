import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LoadError } from '../../src/core/problems.js';
import { compilePath } from '../../src/languages/jsonpath/compile.js';
import { PathParser } from '../../src/languages/jsonpath/parser.js';
import { answers, faultsOf, startEach, tableOf, when } from './support.js';

const FLEET = JSON.stringify({
  port: 'Oslo',
  ships: [
    { name: 'Fram', tons: 402, crew: ['Otto', 'Liv'], flag: 'NO' },
    { name: 'Maud', tons: 292.5, crew: [] },
    { name: "O'Hara", tons: 47, crew: ['Liv'] },
  ],
});

test('paths, filters and functions answer as Jayway does', async () => {
  const table = [
    ['ships[-1].name', "O'Hara"],
    ["$.ships[0]['name','flag','none']", '{name=Fram, flag=NO}'],
    ['$.ships[1:].tons', '[292.5, 47]'],
    ['$..flag', '[NO]'],
    ['$.ships[?(@.tons > 100 && !@.flag)].name', '[Maud]'],
    ["$.ships[?(@.tons == '47' || @.name =~ /f.*/i)].tons", '[402, 47]'],
    ["$.ships[?('Liv' in @.crew)].crew.length()", '[2, 1]'],
    ['$.ships[*].crew.first()', '[Otto, Liv]'],
    ['$.ships[1].crew.first()', expect.stringContaining('IndexOutOfBounds')],
    ["$.ships[?(@.name nin ['Fram'])].tons", '[292.5, 47]'],
    ['$.ships[?(@.name nin $.none)].tons', '[]'],
    ['$..tons.sum()', '741.5'],
    ['$.concat($.port, "/", $.ships[0].name)', 'Oslo/Fram'],
    ['$.constructor', expect.stringContaining('PathNotFoundException')],
    [{ expression: '$.a.b', suppressExceptions: true }, null],
    [{ expression: '$.ships[*].flag', option: 'DEFAULT_PATH_LEAF_TO_NULL' }, '[NO, null, null]'],
    [{ expression: '$..flag', option: 'AS_PATH_LIST' }, "[$['ships'][0]['flag']]"],
    [{ expression: '$.ships[1]', writeAsString: true }, '{"name":"Maud","tons":292.5,"crew":[]}'],
    [{ expression: '$..flag', unpackArray: true }, 'NO'],
    [{ expression: '$.port', resultType: 'java.util.List' }, '[Oslo]'],
    [{ expression: '$.id', source: 'header:extra' }, '7'],
  ];
  expect(await tableOf('jsonpath', table, FLEET, { extra: '{"id":7}' })).toEqual(table);
});

test('the values of Simple functions stay data', async () => {
  const table = [
    ['$.ships[?(@.tons < ${header.most})].tons', '[47]'],
    ["$.ships[?(@.name == '${header.name}')].tons", '[47]'],
    ["$.ships[?(@.name == '${header.sly}')].tons", '[]'],
    ['$.ships[?(@.tons == ${header.bare})].tons', '[]'],
    ['$.ships[?(@.tons in [${header.list}])].tons', '[402, 47]'],
    ['$.ships[${header.index}].${header.field}', 'Maud'],
  ];
  const headers = {
    ...{ most: '100', name: "O'Hara", sly: "x' || @.name != '", bare: '1 || @.tons > 0' },
    ...{ list: '47,402', index: '1', field: 'name' },
  };
  expect(await tableOf('jsonpath', table, FLEET, headers)).toEqual(table);
});

test('easy predicates and the filter Kamelet choose messages', async () => {
  const { ask } = await startEach([
    when({ jsonpath: 'ships.tons > ${header.least}' }),
    when({ jsonpath: "flag == 'NO'" }),
    [
      { kamelet: { name: "predicate-filter-action?expression=@.port == 'Oslo'" } },
      { setBody: { constant: 'passed' } },
    ],
  ]);
  expect(await ask(0, FLEET, { least: 400 })).toBe('yes');
  expect(await ask(0, FLEET, { least: 500 })).toBe('no');
  expect(await ask(1, FLEET)).toBe('yes');
  expect(await ask(2, FLEET)).toBe('passed');
  expect(await ask(2, '{"port":"Bergen"}')).not.toBe('passed');
});

test('a faulty path is refused at load, and malformed JSON fails with its place', async () => {
  expect(await faultsOf([{ setBody: { jsonpath: '$.a[?(@.b = 1)]' } }])).toMatchObject([
    { code: 'invalid-expression', message: expect.stringContaining('==') },
  ]);
  expect(await answers('jsonpath', ['$.a'], '{\n"a": }')).toEqual([
    expect.stringMatching(/InvalidJsonException.*line 2, column 6/),
  ]);
  const saved = Buffer.from('\ufeff{"a":"Tromsø"}', 'utf16le');
  expect(await answers('jsonpath', ['$.a'], saved)).toEqual(['Tromsø']);
});

const find = (text, root) =>
  compilePath(new PathParser(text, false).whole(), new Set())(root, { root, values: [] });

test('any value is found again by the path to it', () => {
  const keys = fc.array(fc.oneof(fc.string(), fc.nat(3)), { maxLength: 6 });
  const property = fc.property(keys, fc.jsonValue(), (path, value) => {
    const root = path.reduceRight(
      (inner, key) => (typeof key === 'string' ? { [key]: inner } : [...Array(key).fill(0), inner]),
      value,
    );
    expect(find(`$${path.map((key) => `[${JSON.stringify(key)}]`).join('')}`, root)).toBe(value);
  });
  fc.assert(property, { seed: 5, numRuns: 300 });
});

test('any text compiles or is refused with a place within it', () => {
  const pieces = fc.constantFrom(
    ..."$ @ . .. [ ] ?( ) * ' a 1 : , == && ! / ${ } sum( in".split(' '),
  );
  const property = fc.property(fc.array(pieces, { minLength: 1, maxLength: 12 }), (parts) => {
    const text = parts.join('');
    try {
      expect(compilePath(new PathParser(text, true).whole(), new Set())).toBeTypeOf('function');
    } catch (error) {
      expect(error).toBeInstanceOf(LoadError);
      expect(error.where.offset ?? 0).toBeLessThan(text.length);
    }
  });
  fc.assert(property, { seed: 5, numRuns: 2000 });
});
