import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dateFormat } from '../../../src/core/java/dates.js';
import { JsonParser } from '../../../src/core/java/json-parser.js';
import { JsonWriter } from '../../../src/core/java/json-writer.js';
import { JsonSyntaxError, parseJson, writeJson } from '../../../src/core/java/json.js';
import { Decimal, printDouble } from '../../../src/core/java/numbers.js';
import { javaRegex, matchesWhole } from '../../../src/core/java/regex.js';

const holds = (...parts) => fc.assert(fc.property(...parts), { seed: 20261220, numRuns: 500 });
const joined = (pieces) =>
  fc.array(fc.constantFrom(...pieces), { maxLength: 10 }).map((parts) => parts.join(''));

const { json } = fc.letrec((tie) => ({
  json: fc.oneof(
    { maxDepth: 3 },
    fc.constantFrom(
      'null',
      'true',
      '10.0',
      '-0',
      '-0.0',
      '1e2',
      '1.50',
      '0.0001',
      '12345678.9',
      '1.00000000000000000001',
    ),
    fc.bigInt({ min: -(10n ** 20n), max: 10n ** 20n }).map(String),
    fc.string({ unit: 'binary', maxLength: 4 }).map((text) => JSON.stringify(text)),
    fc.array(tie('json'), { maxLength: 3 }).map((items) => `[ ${items.join(' ,\n')} ]`),
    fc
      .array(fc.tuple(fc.constantFrom('b', 'a', '2', '1', '\\u0030', '__proto__'), tie('json')), {
        maxLength: 3,
      })
      .map((entries) => `{${entries.map(([key, value]) => `"${key}" : ${value}`).join()}}`),
  ),
}));

describe('JSON', () => {
  it('gives the same by the native and the exact path', () => {
    holds(json, (text) => {
      expect(writeJson(parseJson(text))).toBe(
        new JsonWriter({}).write(new JsonParser(text, {}).document()),
      );
    });
  });

  it('accepts just what JSON.parse accepts', () => {
    holds(joined([...'{}[],:"\\ -+.e01\n', 'true', '"a"', 'nul']), (text) => {
      const outcome = (read) => {
        try {
          return JSON.stringify(read());
        } catch (error) {
          return error instanceof SyntaxError || error instanceof JsonSyntaxError;
        }
      };
      expect(outcome(() => new JsonParser(text, {}).document())).toBe(
        outcome(() => JSON.parse(text)),
      );
    });
  });
});

describe('numbers', () => {
  const decimals = fc
    .tuple(fc.bigInt({ min: -(10n ** 12n), max: 10n ** 12n }), fc.integer({ min: -5, max: 20 }))
    .map((parts) => new Decimal(...parts));

  it('read back as they print', () => {
    holds(decimals, (value) => void expect(Decimal.parse(value.toString())).toEqual(value));
    holds(fc.double(), (value) => void expect(Number(printDouble(value))).toBe(value));
  });

  it('divide exactly what was multiplied', () => {
    holds(
      decimals,
      decimals.filter(({ sign }) => sign !== 0),
      (a, b) => void expect(a.times(b).dividedExactly(b)).toEqual(a),
    );
  });
});

describe('date patterns', () => {
  it('read back what they print, in any zone', () => {
    const patterns = fc.constantFrom(
      "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
      'EEE, d MMMM yyyy h:m:s.S a Z',
      'yyyyDDDkkmmssSSSXX',
    );
    const zones = fc.constantFrom('UTC', 'Europe/Berlin', 'America/St_Johns', 'GMT+8');
    holds(patterns, zones, fc.integer({ min: 0, max: 4e12 }), (pattern, zone, time) => {
      const { format, parse } = dateFormat(pattern, zone);
      expect(parse(format(time)).getTime()).toBe(time);
    });
  });

  it.each([
    ['America/Sao_Paulo', 'BRT BRT'],
    ['Europe/Moscow', 'MSK MSK'],
    ['Asia/Kathmandu', 'NPT NPT'],
    ['America/Santiago', 'CLST CLT'],
    ['Europe/London', 'GMT BST'],
  ])('abbreviate %s as Java does', (zone, names) => {
    const { format } = dateFormat('z', zone);
    expect([Date.UTC(2025, 0, 15), Date.UTC(2025, 6, 15)].map(format).join(' ')).toBe(names);
  });

  it.each([
    ['America/New_York', '2025-11-02 01:30', '2025-11-02T06:30'],
    ['Europe/Berlin', '2025-10-26 02:30', '2025-10-26T01:30'],
  ])('take the later of a time that %s has twice', (zone, text, moment) => {
    expect(dateFormat('yyyy-MM-dd HH:mm', zone).parse(text)).toEqual(new Date(`${moment}Z`));
  });

  it.each(['2023-02-29', '2024-13-01', '2024-01-01 x', ''])('refuse "%s"', (text) => {
    expect(() => dateFormat('yyyy-MM-dd').parse(text)).toThrow('Unparseable date');
  });
});

describe("Java's regular expressions", () => {
  it('match any quoted text', () => {
    holds(
      fc.string({ unit: 'grapheme' }).filter((text) => !text.includes('\\E')),
      (text) => matchesWhole(text, `\\Q${text}\\E`),
    );
  });

  it("compile, or fail with Java's exception", () => {
    holds(joined([...'()[]{}|*+?^$.\\-a1,', '&&', '(?i)', '(?<', '\\p{L}']), (pattern) => {
      try {
        expect(javaRegex(pattern)).toBeInstanceOf(RegExp);
      } catch (error) {
        expect(error.className).toBe('java.util.regex.PatternSyntaxException');
      }
    });
  });
});
