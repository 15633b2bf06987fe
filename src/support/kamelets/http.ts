import type { Parameter } from '../templates/template.js';
import {
  HAND_ON,
  type KameletFamily,
  optional,
  passedOn,
  required,
  type RouteKamelet,
  secret,
  taking,
} from './built-in.js';

const AUTHENTICATION = [
  optional('authMethod'),
  optional('authenticationPreemptive'),
  optional('authUsername'),
  secret(optional('authPassword')),
  optional('oauth2ClientId'),
  secret(optional('oauth2ClientSecret')),
  optional('oauth2TokenEndpoint'),
  optional('oauth2Scope'),
];

const call = (more: readonly Parameter[]): object => ({
  to: { uri: '{{url}}', parameters: passedOn(more) },
});

const source = (summary: string, more: readonly Parameter[]): RouteKamelet => ({
  summary,
  parameters: [
    required('url'),
    optional('period', '10000'),
    optional('contentType', 'application/json'),
    ...more,
  ],
  from: {
    uri: 'timer:fetch',
    parameters: { period: '{{period}}' },
    steps: [
      { setHeader: { name: 'Accept', constant: '{{contentType}}' } },
      call(more),
      { setHeader: { name: 'Content-Type', constant: '{{contentType}}' } },
      HAND_ON,
    ],
  },
});

const sink = (summary: string, more: readonly Parameter[]): RouteKamelet => ({
  summary,
  parameters: [required('url'), optional('method', 'POST'), ...more],
  from: taking(
    // What an HTTP consumer left must not steer this call.
    { removeHeaders: { pattern: 'CamelHttp(Uri|Url|Path|Query|RawQuery)' } },
    { setHeader: { name: 'CamelHttpMethod', constant: '{{method}}' } },
    call(more),
  ),
});

export const http: KameletFamily = {
  'http-source': source('Fetches a URL at intervals.', []),
  'http-secured-source': source('Fetches a URL at intervals, with credentials.', AUTHENTICATION),
  'http-sink': sink('Sends each message to a URL.', []),
  'http-secured-sink': sink('Sends each message to a URL, with credentials.', AUTHENTICATION),
  'webhook-source': {
    summary: 'Takes HTTP requests at a path.',
    parameters: [optional('subpath', 'webhook')],
    from: { uri: 'platform-http:/{{subpath}}', steps: [HAND_ON] },
  },
};
