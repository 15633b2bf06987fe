import { expect, onTestFinished, test, vi } from 'vitest';
import * as z from 'zod';
import { cronSchedule } from '../../../src/support/polling/cron.js';
import { scheduledPollOptions } from '../../../src/support/polling/options.js';
import { scheduledPoll } from '../../../src/support/polling/scheduled-poll.js';

function firings(expression, from, count, more = {}) {
  const schedule = cronSchedule({ expression, dialect: 'quartz', ...more }, {});
  const times = [schedule.first(Date.parse(from))];
  while (times.length < count) times.push(schedule.next({ due: times.at(-1) }, times.at(-1)));
  return times.map((time) => new Date(time).toISOString().slice(5, 16)).join(' ');
}

// 1 January 2030 is a Tuesday.
test.each([
  ['0 0 6 ? * 2', '01-07T06:00 01-14T06:00'],
  ['0 0 6 ? * MON-FRI', '01-01T06:00 01-02T06:00'],
  ['0 0 6 ? * SAT-MON', '01-05T06:00 01-06T06:00'],
  ['0 0 6 ? * SUN', '01-06T06:00 01-13T06:00'],
  ['0 0 6 ? * 7', '01-05T06:00 01-12T06:00'],
  ['0 0 6 ? * 6L', '01-25T06:00 02-22T06:00'],
  ['0 0 6 ? * 6#3', '01-18T06:00 02-15T06:00'],
  ['0 0 6 L * ?', '01-31T06:00 02-28T06:00'],
  ['0 0 6 L-2 * ?', '01-29T06:00 02-26T06:00'],
  ['0 0 6 LW 3,6 ?', '03-29T06:00 06-28T06:00'],
  ['0 0 6 5W * ?', '01-04T06:00 02-05T06:00'],
  ['0 5/20 * * * ?', '01-01T00:05 01-01T00:25'],
  ['0 0 23-1 * * ?', '01-01T01:00 01-01T23:00'],
  ['0+0+6+1+JUL+?+2030-2031', '07-01T06:00 07-01T06:00'],
])('Quartz reads %s', (expression, expected) => {
  expect(firings(expression, '2030-01-01T00:00Z', 2)).toBe(expected);
});

test('Spring counts weekdays from Monday', () => {
  expect(firings('0 0 6 * * 1', '2030-01-01T00:00Z', 1, { dialect: 'spring' })).toBe('01-07T06:00');
});

test.each([
  ['0 0 6 * * ?', '2030-03-30T00:00Z', '03-30T05:00 03-31T04:00 04-01T04:00'],
  ['0 30 2 * * ?', '2030-03-30T00:00Z', '03-30T01:30 03-31T01:00 04-01T00:30'],
  ['0 30 2 * * ?', '2030-10-26T00:00Z', '10-26T00:30 10-27T00:30 10-28T01:30'],
  ['0 0/30 * * * ?', '2030-10-27T00:10Z', '10-27T00:30 10-27T01:00 10-27T01:30'],
  ['0 0/30 * * * ?', '2030-03-31T00:10Z', '03-31T00:30 03-31T01:00 03-31T01:30'],
])('%s keeps to daylight saving from %s', (expression, from, expected) => {
  expect(firings(expression, from, 3, { timeZone: 'Europe/Berlin' })).toBe(expected);
});

test('a zone may be an offset', () => {
  expect(firings('0 0 6 * * ?', '2030-01-01T00:00Z', 1, { timeZone: 'GMT+05:30' })).toBe(
    '01-01T00:30',
  );
});

/** The times of the polls within ten seconds, with what was logged and reported. */
async function polled(written, outcome) {
  vi.useFakeTimers({ now: 0, toFake: ['setTimeout', 'clearTimeout', 'Date'] });
  onTestFinished(() => vi.useRealTimers());
  const seen = { times: [], logs: [], health: [] };
  const log = { write: (level, message) => /info|warn/.test(level) && seen.logs.push(message) };
  const poll = () => outcome(seen.times.push(Date.now()));
  const options = z.object(scheduledPollOptions).parse(written);
  const consumer = await scheduledPoll(options, { log }, { subject: 'it', poll });
  await consumer.start({
    route: { id: 'r' },
    reportHealth: (problem) => seen.health.push(problem),
  });
  await vi.advanceTimersByTimeAsync(10_000);
  await consumer.stop();
  return seen;
}

test.each([
  [{ initialDelay: 1, delay: 4, timeUnit: 'SECONDS' }, [1000, 5000, 9000]],
  [{ delay: 100, repeatCount: 2 }, [1000, 1100]],
  [{ delay: 9000, greedy: true }, [1000, 1000, 10_000]],
  [
    { delay: 1000, backoffIdleThreshold: 2, backoffMultiplier: 5 },
    [1000, 2000, 3000, 9000, 10_000],
  ],
  [{ startScheduler: false }, []],
])('polls by %o', async (options, expected) => {
  expect((await polled(options, (count) => (count === 1 ? 1 : 0))).times).toEqual(expected);
});

test('a source that is down is logged once, tried less often and resumed', async () => {
  const { times, logs, health } = await polled({ delay: 10, repeatCount: 6 }, (count) => {
    if (count < 5) throw new Error(`refused on port ${count}`);
    return 1;
  });
  expect(times).toEqual([1000, 1250, 1750, 2750, 4750, 4760]);
  expect(logs).toEqual([expect.stringContaining('refused'), 'Route r reads from it again.']);
  expect(health.slice(-2)).toEqual([expect.stringContaining('refused'), undefined]);
});
