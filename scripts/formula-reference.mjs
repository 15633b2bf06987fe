// Writes the function reference in docs/formulas.md from the functions' declarations.
import fs from 'node:fs';
import path from 'node:path';
import { createJiti } from 'jiti';
import * as prettier from 'prettier';

export const PAGE = path.resolve(import.meta.dirname, '../docs/formulas.md');
const MARK = '<!-- scripts/formula-reference.mjs writes the rest of this page. -->';

const code = (text) => `\`${text}\``;

function exampleLine({ formula, given = {}, after = [], gives, like }) {
  const values = Object.entries(given).map(([name, value]) =>
    code(`${name} = ${/^<[a-z ]+>$/.test(value) ? value : JSON.stringify(value)}`),
  );
  const setting = [
    values.length > 0 && `with ${values.join(', ')}`,
    after.length > 0 && `after ${after.map(code).join(', ')}`,
  ].filter(Boolean);
  const result = gives === null ? 'is absent' : `gives ${like ? 'for example ' : ''}${code(gives)}`;
  return `- ${code(formula)} ${[result, ...setting].join(', ')}`;
}

function entry(declared, signatureOf) {
  const aliases = (declared.aliases ?? []).map((alias) => ` Also spelt ${code(alias)}.`).join('');
  const examples = declared.examples.map(exampleLine).join('\n');
  return `#### ${code(signatureOf(declared))}\n\n${declared.summary}${aliases}\n\n${examples}`;
}

/** The page as it should be. What stands above the mark is written by hand. */
export async function formulaPage({ FUNCTION_GROUPS, signatureOf }) {
  const [guide] = fs.readFileSync(PAGE, 'utf8').split(MARK);
  const groups = Object.entries(FUNCTION_GROUPS).flatMap(([title, functions]) => [
    `### ${title}`,
    ...functions.map((declared) => entry(declared, signatureOf)),
  ]);
  const style = await prettier.resolveConfig(PAGE);
  return prettier.format([guide + MARK, ...groups].join('\n\n'), { ...style, filepath: PAGE });
}

if (process.argv[1] === import.meta.filename) {
  const jiti = createJiti(import.meta.url);
  const { FUNCTION_GROUPS } = await jiti.import('../src/languages/formula/functions/index.ts');
  const { signatureOf } = await jiti.import('../src/languages/formula/declare.ts');
  fs.writeFileSync(PAGE, await formulaPage({ FUNCTION_GROUPS, signatureOf }));
}
