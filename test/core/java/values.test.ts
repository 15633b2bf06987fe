import { describe, expect, it } from 'vitest';
import { decode, encode, isKnownCharset } from '../../../src/core/charsets.js';
import { converterTo, isTruthy, toBytes, toText } from '../../../src/core/convert.js';
import { Exchange } from '../../../src/core/exchange.js';
import {
  causeChain,
  exceptionClassOf,
  inheritanceDistance,
  isKnownException,
  JavaException,
} from '../../../src/core/java/exceptions.js';
import { parseJson } from '../../../src/core/java/json.js';
import { mapGet, mapKeys, mapOf, mapRemove } from '../../../src/core/java/maps.js';
import { methodCaller, propertyReader } from '../../../src/core/java/methods.js';
import { arithmetic, compareNumbers, Decimal, JavaDouble } from '../../../src/core/java/numbers.js';
import { printValue } from '../../../src/core/java/print.js';

describe('values', () => {
  it('print as in Java', () => {
    const value = parseJson('{"2":[10.0,-0.0,12345678.9,1e21,null],"1":{"n":9007199254740993}}');
    expect(printValue(value)).toBe(
      '{2=[10.0, -0.0, 1.23456789E7, 1.0E21, null], 1={n=9007199254740993}}',
    );
  });

  it('keep the order of keys, also when code changes the object directly', () => {
    const map = mapOf([
      ['2', 1],
      ['1', 1],
      ['__proto__', 1],
      ['gone', 1],
    ]);
    map.added = 1;
    delete map.gone;
    mapRemove(map, '2');
    expect([mapKeys(map), mapGet(map, 'constructor')]).toEqual([['1', '__proto__', 'added'], null]);
  });

  it('compute without losing digits or type', () => {
    const { add, multiply, divide } = arithmetic;
    const results = [
      add(2 ** 53 - 1, 2),
      multiply(2.5, 4),
      multiply(Decimal.parse('1.10'), 3),
      divide(7, 2),
    ];
    expect(printValue(results)).toBe('[9007199254740993, 10.0, 3.30, 3]');
    expect([
      compareNumbers(9007199254740993n, 9007199254740992n),
      compareNumbers(new JavaDouble(2), 2),
    ]).toEqual([1, 0]);
  });
});

describe('conversions', () => {
  it.each([
    ['Integer', '007', '7'],
    ['int', 3.9, '3'],
    ['java.lang.Long', Buffer.from('9007199254740993'), '9007199254740993'],
    ['Double', '5', '5.0'],
    ['java.math.BigDecimal', '1.50', '1.50'],
    ['Boolean', 'TRUE', 'true'],
    ['java.util.List', new Set([1]), '[1]'],
    ['Integer', null, 'null'],
  ])('to %s', (type, value, printed) => {
    expect(printValue(converterTo(type)(value))).toBe(printed);
  });

  it.each([
    ['Integer', '3000000000'],
    ['Integer', '1.5'],
    ['Double', '1,5'],
    ['Map', 'text'],
  ])('refuse %s from %s', (type, value) => {
    expect(() => converterTo(type)(value)).toThrow(/Cannot convert/);
  });

  it("know no class of a user's own", () => {
    expect(converterTo('com.acme.List')).toBeUndefined();
  });

  it("follow Camel's truth", () => {
    expect([null, '', 'False', [], 'no', 0, {}].map(isTruthy)).toEqual([
      false,
      false,
      false,
      false,
      true,
      true,
      true,
    ]);
  });

  it("use the exchange's character set", () => {
    const exchange = new Exchange();
    exchange.properties.set('CamelCharsetName', 'ISO-8859-1');
    expect([[...toBytes('é€', exchange)], toText(Buffer.of(0xe9), exchange)]).toEqual([
      [0xe9, 0x3f],
      'é',
    ]);
  });

  it.each(['UTF-16', 'UTF-16BE', 'Cp1252', 'ISO8859_15', 'IBM858'])('round-trip %s', (charset) => {
    expect([isKnownCharset(charset), decode(encode('é€', charset), charset)]).toEqual([true, 'é€']);
  });
});

describe('exceptions', () => {
  class OutOfStock extends Error {}
  class NoPens extends OutOfStock {}
  const refused = Object.assign(new Error('x'), { code: 'ECONNREFUSED' });

  it('have a Java class', () => {
    expect([refused, new NoPens(), new Error()].map(exceptionClassOf)).toEqual([
      'java.net.ConnectException',
      'NoPens',
      'java.lang.RuntimeException',
    ]);
    expect(['IOException', 'com.acme.Oops'].map(isKnownException)).toEqual([true, false]);
  });

  it.each([
    [refused, 'java.io.IOException', 2],
    [refused, 'java.lang.RuntimeException', undefined],
    [new NoPens(), 'com.acme.OutOfStock', 1],
    [new JavaException('com.acme.Oops'), 'java.lang.Exception', 2],
    [new JavaException('com.acme.Oops'), 'org.other.Oops', undefined],
  ])('match %o against %s', (error, className, distance) => {
    expect(inheritanceDistance(error, className)).toBe(distance);
  });

  it('list their causes, even in a circle', () => {
    const [first, second] = [new Error('a'), new Error('b')];
    [first.cause, second.cause] = [second, first];
    expect(causeChain(first)).toHaveLength(2);
  });
});

describe('methods', () => {
  it('work on bytes as on text, and check their bounds', () => {
    expect(methodCaller('substring')(Buffer.from('éa'), [0, '1'])).toBe('é');
    expect(() => methodCaller('substring')('a', [2])).toThrow('out of bounds');
  });

  it('read a key, a getter, a field or a method without arguments', () => {
    const failure = Object.assign(new JavaException('java.io.IOException'), { statusCode: 404 });
    const reads = [
      ['size', { size: 'L' }],
      ['size', { a: 1 }],
      ['get', {}],
      ['empty', []],
      ['statusCode', failure],
      ['message', failure],
    ];
    expect(reads.map(([name, receiver]) => propertyReader(name)(receiver))).toEqual([
      'L',
      1,
      null,
      true,
      404,
      null,
    ]);
  });

  it.each(['constructor', '__proto__', 'hasOwnProperty', 'valueOf'])('never reach %s', (name) => {
    expect(() => propertyReader(name)(new (class Bean {})())).toThrow('not found');
  });
});
