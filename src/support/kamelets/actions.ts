import { type KameletFamily, optional, required, type RouteKamelet, taking } from './built-in.js';

const STOP = { steps: [{ stop: {} }] };

/** A route that lets only matching messages go on. */
const keeping = (predicate: object): RouteKamelet['from'] =>
  taking({ choice: { when: [{ ...predicate, steps: [] }], otherwise: STOP } });

export const actions: KameletFamily = {
  'json-serialize-action': {
    summary: 'Writes the body as JSON.',
    parameters: [],
    from: taking(
      { marshal: { json: {} } },
      { setHeader: { name: 'Content-Type', constant: 'application/json' } },
    ),
  },
  'json-deserialize-action': {
    summary: 'Reads the body as JSON.',
    parameters: [],
    from: taking({ unmarshal: { json: {} } }, { removeHeader: { name: 'Content-Type' } }),
  },
  'set-body-action': {
    summary: 'Sets the body to a Simple template.',
    parameters: [required('value')],
    from: taking({ setBody: { simple: '{{value}}' } }),
  },
  'insert-header-action': {
    summary: 'Sets a header to a Simple template.',
    parameters: [required('name'), required('value')],
    from: taking({ setHeader: { name: '{{name}}', simple: '{{value}}' } }),
  },
  'drop-header-action': {
    summary: 'Removes a header.',
    parameters: [required('name')],
    from: taking({ removeHeader: { name: '{{name}}' } }),
  },
  'drop-headers-action': {
    summary: 'Removes the headers that match a pattern.',
    parameters: [required('pattern')],
    from: taking({ removeHeaders: { pattern: '{{pattern}}' } }),
  },
  'has-header-filter-action': {
    summary: 'Keeps messages that have a header.',
    parameters: [required('name')],
    from: keeping({ simple: '${header[{{name}}]} != null' }),
  },
  'header-matches-filter-action': {
    summary: 'Keeps messages whose header matches a regular expression.',
    parameters: [required('headerName'), required('regex')],
    from: keeping({ simple: "${header[{{headerName}}]} regex '{{regex}}'" }),
  },
  'is-tombstone-filter-action': {
    summary: 'Keeps messages that have no body.',
    parameters: [],
    from: keeping({ simple: '${body} == null' }),
  },
  'predicate-filter-action': {
    summary: 'Keeps messages that match a JSONPath filter, such as `@.amount > 100`.',
    parameters: [required('expression')],
    from: keeping({ jsonpath: '$[?({{expression}})]' }),
  },
  'simple-filter-action': {
    summary: 'Keeps messages that match a Simple predicate.',
    parameters: [required('expression')],
    from: keeping({ simple: '{{expression}}' }),
  },
  'delay-action': {
    summary: 'Holds each message back.',
    parameters: [required('milliseconds')],
    from: taking({ delay: { constant: '{{milliseconds}}' } }),
  },
  'throttle-action': {
    summary: 'Lets a number of messages through in each window of milliseconds.',
    parameters: [required('messages'), optional('timeWindow', '1000')],
    from: taking({ throttle: { constant: '{{messages}}', timePeriodMillis: '{{timeWindow}}' } }),
  },
};
