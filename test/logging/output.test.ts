import { expect, test } from 'vitest';
import { Output } from '../../src/logging/output.js';
import { spawnCli } from '../support/cli.js';
import { temporaryFolder } from '../support/routes.js';

/** An output whose reader takes `most` bytes at a time, or fails with `code`. */
function reader(most = Infinity) {
  const state = { code: undefined, text: '', sends: 0, complaints: [] };
  const output = new Output({
    send(bytes) {
      if (state.code) throw Object.assign(new Error(state.code), { code: state.code });
      state.sends++;
      state.text += bytes.subarray(0, most).toString();
      return Math.min(most, bytes.length);
    },
    complain: (message) => state.complaints.push(message),
    notice: (message) => `${message}\n`,
    capacity: 100_000,
    patience: 20,
  });
  return Object.assign(state, { output });
}

const LINE = `${'x'.repeat(999)}\n`;

test('the records of one turn are one write', async () => {
  const state = reader();
  for (const line of ['a\n', 'b\n']) state.output.write(line);
  await expect.poll(() => [state.text, state.sends]).toEqual(['a\nb\n', 1]);
});

test('a reader that takes little at a time loses nothing', () => {
  const state = reader(777);
  for (let count = 0; count < 500; count++) state.output.write(LINE);
  state.output.end();
  expect([state.text === LINE.repeat(500), state.complaints]).toEqual([true, []]);
});

test('for a stalled reader a bounded amount is held, and the rest is counted', () => {
  const state = reader();
  state.code = 'EAGAIN';
  for (let count = 0; count < 2000; count++) state.output.write(LINE);
  state.code = undefined;
  state.output.end();
  const kept = state.text.split(LINE).length - 1;
  expect(kept).toBeLessThan(300);
  expect(state.text).toContain(`${2000 - kept} log records were lost`);
  expect(state.complaints).toHaveLength(1);
});

test('a full disk is reported once, and the loss is noted when there is room again', () => {
  const state = reader();
  for (const code of ['ENOSPC', 'ENOSPC', undefined]) {
    state.code = code;
    state.output.write('a\n');
    state.output.flush();
  }
  expect(state.complaints).toEqual([expect.stringContaining('ENOSPC')]);
  expect(state.text).toMatch(/^a\n2 log records were lost/);
});

test('with its output closed, a run says so once and goes on', async () => {
  const route = '- from: {uri: "timer:t?period=5", steps: [{log: tick}]}';
  const cwd = temporaryFolder({ 'route.yaml': route });
  const running = spawnCli(['run', 'route.yaml', '--max-messages=5'], { cwd });
  running.child.stdout.destroy();
  expect(await running.exited).toBe(0);
  expect(running.stderr).toBe(
    'camelts: Standard output is closed. The routes go on with no log.\n',
  );
});
