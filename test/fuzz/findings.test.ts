import { expect, test } from 'vitest';
import { ROOT } from '../support/cli.js';
import { temporaryFolder } from '../support/routes.js';
import { targets } from './targets.js';

// Inputs that `npm run fuzz` found. The long ones would outlast the test at quadratic time.
test.for([
  ['a long cron field', 'uri', `cron:tab?schedule=0+*+*+*+*+${'_'.repeat(500_000)}`],
  ['many parameters', 'uri', `timer:a?${'&a '.repeat(30_000)}`],
  ['many open RAW values', 'uri', `timer:a?${'a=RAW(&'.repeat(50_000)}`],
  ['much space in a URI', 'uri', `timer:a${' '.repeat(500_000)}b`],
  ['a deep regular expression', 'groovy', `body =~ /${'a('.repeat(20_000)}.)/`],
  ['a deep character class', 'groovy', `body =~ /${'[a'.repeat(20_000)}]/`],
  ['many placeholders with no value', 'placeholders', `"${'{{}} '.repeat(200_000)}`],
  ['a long JSONPath', 'jsonpath', `$${'.c[0]'.repeat(60_000)}`],
])('%s fails cleanly', async ([, name, input]) => {
  expect(await targets(ROOT, temporaryFolder())[name].run(input)).toBeUndefined();
});
