import {
  HAND_ON,
  type KameletFamily,
  optional,
  passedOn,
  required,
  type RouteKamelet,
  taking,
} from './built-in.js';

const LOG_PARAMETERS = [
  'level',
  'logMask',
  'marker',
  'multiline',
  'showAllProperties',
  'showBody',
  'showBodyType',
  'showExchangePattern',
  'showHeaders',
  'showProperties',
  'showStreams',
  'showCachedStreams',
].map((name) => optional(name));

const logger = (name: string): RouteKamelet => ({
  summary: 'Logs each message, with the options of the log component.',
  parameters: [optional('loggerName', name), ...LOG_PARAMETERS],
  from: taking({ to: { uri: 'log:{{loggerName}}', parameters: passedOn(LOG_PARAMETERS) } }),
});

const TIMING = [optional('period', '1000'), optional('repeatCount')];
const MESSAGE = { setBody: { constant: '{{message}}' } };

export const essentials: KameletFamily = {
  'timer-source': {
    summary: 'Sends a fixed text at intervals.',
    parameters: [required('message'), optional('contentType', 'text/plain'), ...TIMING],
    from: {
      uri: 'timer:tick',
      parameters: passedOn(TIMING),
      steps: [
        MESSAGE,
        { setHeader: { name: 'Content-Type', constant: '{{contentType}}' } },
        HAND_ON,
      ],
    },
  },
  'cron-source': {
    summary: 'Sends a fixed text on a schedule.',
    parameters: [required('schedule'), required('message')],
    from: { uri: 'cron:tick', parameters: { schedule: '{{schedule}}' }, steps: [MESSAGE, HAND_ON] },
  },
  'log-sink': logger('log-sink'),
  'log-action': logger('log-action'),
};
