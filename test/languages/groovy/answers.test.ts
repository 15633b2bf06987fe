import { Exchange } from '../../../src/core/exchange.js';
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { simpleName } from '../../../src/core/java/exceptions.js';
import { LoadError } from '../../../src/core/problems.js';
import { print } from '../../../src/languages/groovy/runtime/basics.js';
import { compileGroovy } from '../../../src/languages/groovy/script.js';

/*
 * Each line of answers/*.tsv is a script, a tab, and what Groovy 5.1.3 on Java 17 printed for it in UTC.
 * ⏎, ␍ and ⇥ stand for \n, \r and \t, !Name for an exception, and !refused for a script that does not compile.
 * Record.java writes them.
 */

const folder = new URL('answers/', import.meta.url);
const context = {
  warn() {},
  setting: () => 60_000,
  log: { isEnabled: () => false },
  application: {},
};

const MARKS = { '\n': '⏎', '\r': '␍', '\t': '⇥' };

function answerTo(script) {
  const exchange = new Exchange();
  exchange.body = '{"n":1}';
  exchange.headers.set('amount', '10.50');
  exchange.headers.set('CamelFileName', 'a.csv');
  try {
    return print(compileGroovy(script.replaceAll('⏎', '\n'), context)(exchange)).replace(
      /[\n\r\t]/g,
      (char) => MARKS[char],
    );
  } catch (error) {
    return error instanceof LoadError ? '!refused' : `!${simpleName(error.name)}`;
  }
}

describe("gives Groovy's answers", () => {
  it.each(fs.readdirSync(folder))('%s', (file) => {
    const lines = fs.readFileSync(new URL(file, folder), 'utf8').split(/\r?\n/).filter(Boolean);
    const recorded = lines.map((line) => line.split('\t'));
    expect(recorded.map(([script]) => [script, answerTo(script)])).toEqual(recorded);
  });
});
