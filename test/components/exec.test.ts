import fc from 'fast-check';
import { expect, test } from 'vitest';
import { splitArguments } from '../../src/components/exec/arguments.js';
import { startSteps } from '../support/routes.js';

const SCRIPTS = {
  'args.cjs': 'process.stdout.write(JSON.stringify(process.argv.slice(2)))',
  'copy.cjs': 'process.stdin.pipe(process.stdout)',
  'fail.cjs': 'process.stderr.write("oops"); process.exitCode = 3',
  'hang.cjs': 'setTimeout(() => {}, 30000)',
};

const running = (parameters, ...steps) =>
  startSteps([{ to: { uri: `exec:${process.execPath}`, parameters } }, ...steps], {
    files: SCRIPTS,
  });

test('arguments reach the program as text, with no shell between', async () => {
  const { ask } = await running({ args: `args.cjs "a b" '$HOME' ; * $(id)` });
  expect(JSON.parse(await ask())).toEqual(['a b', '$HOME', ';', '*', '$(id)']);
});

test('a large body goes in and comes out', async () => {
  const { ask } = await running(
    { args: 'copy.cjs' },
    { setBody: { simple: '${body.exitValue} ${body}' } },
  );
  expect(await ask('x'.repeat(3_000_000))).toHaveLength(3_000_002);
});

test('an exit value fails the message only where exitValues says so', async () => {
  const report = {
    setBody: { simple: '${header.CamelExecExitValue} ${header.CamelExecStderr} ${body}' },
  };
  const lenient = await running({ args: 'fail.cjs', useStderrOnEmptyStdout: true }, report);
  expect(await lenient.ask('unread'.repeat(100_000))).toBe('3 oops oops');
  const strict = await running({ args: 'fail.cjs', exitValues: '0,2' });
  await expect(strict.ask()).rejects.toThrow('its exit value is 3');
});

test('a time-out ends the program', async () => {
  const { send } = await running({ args: 'hang.cjs', timeout: 50 });
  expect((await send()).headers.get('CamelExecExitValue')).toBe(143);
});

test('headers steer the command only where that is allowed', async () => {
  const headers = { CamelExecCommandArgs: ['args.cjs', 'from header'] };
  expect(await (await running({ args: 'args.cjs' })).ask('', headers)).toBe('[]');
  expect(await (await running({ allowControlHeaders: true })).ask('', headers)).toBe(
    '["from header"]',
  );
});

test('a missing program is named', async () => {
  const { ask } = await startSteps([{ to: 'exec:./absent' }]);
  await expect(ask()).rejects.toThrow('Cannot run ./absent: there is no such program.');
});

test('quoted words come back as they were', () => {
  const words = fc.array(fc.string().filter((word) => !word.includes('"')));
  const property = fc.property(words, (all) => {
    expect(splitArguments(all.map((word) => `"${word}"`).join(' '))).toEqual(all);
  });
  fc.assert(property, { seed: 1 });
});
