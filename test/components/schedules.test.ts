import { expect, test } from 'vitest';
import { validateRoutes } from '../support/routes.js';
import { note, route, start } from './file/support.js';

test.each([
  [
    'timer:t?delay=0&period=5&repeatCount=3&includeMetadata=true',
    '${exchangeProperty.CamelTimerCounter}',
    '1;2;3;',
  ],
  ['timer:t?delay=-1&repeatCount=2', '<${body}${exchangeProperty.CamelTimerName}>', '<>;<>;'],
  ['timer:t?time=2001-02-03 04:05:06&period=0', 'past', 'past;'],
  ['timer:t?time=03.02.2001&pattern=dd.MM.yyyy&period=0', 'past', 'past;'],
  [
    'scheduler:s?initialDelay=0&delay=5&repeatCount=2&includeMetadata=true',
    '${exchangeProperty.CamelTimerName}',
    's;s;',
  ],
  [
    'quartz:g/q?triggerStartDelay=0&trigger.repeatInterval=5&trigger.repeatCount=1&job.x=7',
    '${header.triggerGroup}${header.triggerName}${header.mergedJobDataMap[x]}',
    'gq7;gq7;',
  ],
  ['once:o?delay=0&body=file:data.txt&header.n=3', '${body} ${header.n}', 'data 3;'],
  ['once:o?delay=0&variable.v=4&body=language:simple:v=${variable.v}', '${body}', 'v=4;'],
  [
    'file:in?initialDelay=0&delay=5&repeatCount=2&sendEmptyMessageWhenIdle=true',
    'idle',
    'idle;idle;',
  ],
])('%s fires as told', async (uri, template, expected) => {
  const { files } = await start([route(uri, ...note(template))], { 'data.txt': 'data' });
  await expect.poll(() => files('out').seen).toBe(expected);
});

test('cron expressions start routes and polls', async () => {
  const { files } = await start(
    [
      route(
        'cron:c?schedule=*+*+*+*+*+?',
        { setBody: { constant: 'c' } },
        { to: 'file:out?fileName=cron' },
      ),
      route('file:in?scheduler=spring&scheduler.cron=*+*+*+*+*+*', { to: 'file:out' }),
    ],
    { 'in/polled': 'p' },
  );
  await expect.poll(() => files('out')).toEqual({ cron: 'c', polled: 'p' });
});

test('bridgeErrorHandler hands a failed poll to onException', async () => {
  const handler = {
    onException: {
      exception: ['java.lang.Exception'],
      handled: { constant: true },
      steps: note('${exception.message}'),
    },
  };
  const uri =
    'file:in?initialDelay=0&repeatCount=1&autoCreate=false&directoryMustExist=true&bridgeErrorHandler=true';
  const { files } = await start([handler, route(uri, ...note('routed'))]);
  await expect.poll(() => files('out').seen).toBe('The folder does not exist.;');
});

test('a wait of more than 25 days is not cut short', async () => {
  const { files } = await start([
    route('timer:far?delay=40d', ...note('far')),
    route('timer:near?delay=30&period=0', ...note('near')),
  ]);
  await expect.poll(() => files('out').seen).toBe('near;');
});

test.each([
  ['cron:c?schedule=* * *', 'not a cron expression'],
  ['cron:c?schedule=0 61 * * * ?', 'not a cron expression'],
  ['quartz:q?cron=0 0 1 * * ?&trigger.timeZone=Mars/Olympus', 'not a time zone'],
  ['quartz:q?cron=0 0 1 * * ? 2001', 'never fire'],
  ['quartz:q?trigger.repeatIntervall=5', 'repeatInterval'],
  ['timer:t?time=noon', 'not a time'],
  ['scheduler:s?backoffMultiplier=2', 'needs backoffIdleThreshold'],
])('%s is refused', async (uri, message) => {
  const problems = await validateRoutes(JSON.stringify([route(uri, { log: 'x' })]));
  expect(problems.map((problem) => problem.message)).toEqual([expect.stringContaining(message)]);
});
