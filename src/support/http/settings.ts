import * as z from 'zod';
import { defineSetting } from '../../core/definitions.js';
import { byteSize, duration } from '../../core/options.js';

export const serverPort = defineSetting({
  key: 'camel.server.port',
  summary: 'The port of the HTTP server; 0 picks a free one.',
  schema: z.int().min(0).max(65_535).default(8080),
});

export const serverHost = defineSetting({
  key: 'camel.server.host',
  summary: 'The address that the HTTP server listens on.',
  schema: z.string().default('0.0.0.0'),
});

export const serverPath = defineSetting({
  key: 'camel.server.path',
  summary: 'A prefix for every path of the HTTP server.',
  schema: z.string().default('/'),
});

export const maxBodySize = defineSetting({
  key: 'camel.server.maxBodySize',
  summary: 'The size of a request body, uploads included. A larger one gets 413.',
  schema: byteSize().default(1024 * 1024 * 1024),
});

export const requestsInFlight = defineSetting({
  key: 'camelts.limits.requestsInFlight',
  summary: 'How many requests one HTTP server works on at once. Further ones get 503.',
  schema: z.int().min(1).default(10_000),
});

export const requestHeaderTime = defineSetting({
  key: 'camelts.limits.requestHeaderTime',
  summary: 'How long a client may take to send the headers of a request. A slower one gets 408.',
  schema: duration().default(30_000),
});

export const requestTime = defineSetting({
  key: 'camelts.limits.requestTime',
  summary: 'How long a client may take to send a whole request. A slower one gets 408.',
  schema: duration().default(600_000),
});

export const stalledReplyTime = defineSetting({
  key: 'camelts.limits.stalledReplyTime',
  summary: 'How long a client may leave a large reply unread before it is cut off.',
  schema: duration().default(60_000),
});

export const formSize = defineSetting({
  key: 'camelts.limits.formSize',
  summary: 'The size of the fields of a form, apart from its files. A larger one gets 413.',
  schema: byteSize().default(8 * 1024 * 1024),
});

export const formFields = defineSetting({
  key: 'camelts.limits.formFields',
  summary: 'How many fields and files a form may have. One with more gets 413.',
  schema: z.int().min(1).default(1000),
});
