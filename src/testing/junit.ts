export interface JunitCase {
  readonly name: string;
  readonly outcome: 'passed' | 'failed' | 'skipped' | 'error';
  readonly milliseconds: number;
  readonly message: string;
  readonly details: string;
}

export interface JunitSuite {
  readonly name: string;
  readonly cases: readonly JunitCase[];
}

// XML cannot hold most control characters, not even as references.
const escaped = (text: string): string =>
  text
    .replace(/(?![\n\t])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, '\uFFFD')
    .replace(/[<>&"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

const seconds = (milliseconds: number): string => (milliseconds / 1000).toFixed(3);

function totals(cases: readonly JunitCase[]): string {
  const count = (outcome: string): number => cases.filter((one) => one.outcome === outcome).length;
  const time = seconds(cases.reduce((sum, { milliseconds }) => sum + milliseconds, 0));
  return `tests="${cases.length}" failures="${count('failed')}" errors="${count('error')}" skipped="${count('skipped')}" time="${time}"`;
}

function caseOf(
  suite: string,
  { name, outcome, milliseconds, message, details }: JunitCase,
): string {
  const start = `    <testcase name="${escaped(name)}" classname="${escaped(suite)}" time="${seconds(milliseconds)}"`;
  if (outcome === 'passed') return `${start}/>`;
  const tag = outcome === 'failed' ? 'failure' : 'error';
  const inner =
    outcome === 'skipped'
      ? '<skipped/>'
      : `<${tag} message="${escaped(message)}">${escaped(details)}</${tag}>`;
  return `${start}>\n      ${inner}\n    </testcase>`;
}

/** The report that CI servers read. */
export function junitReport(suites: readonly JunitSuite[]): string {
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="camelts" ${totals(suites.flatMap(({ cases }) => cases))}>`,
    ...suites.flatMap(({ name, cases }) => [
      `  <testsuite name="${escaped(name)}" ${totals(cases)}>`,
      ...cases.map((one) => caseOf(name, one)),
      '  </testsuite>',
    ]),
    '</testsuites>\n',
  ].join('\n');
}
