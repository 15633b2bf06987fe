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

export const fileUploadEnabled = defineSetting({
  key: 'camel.server.fileUploadEnabled',
  summary: 'Keeps the files of multipart requests. Otherwise only their fields are read.',
  schema: z.boolean().default(true),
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

export const serverUsesTls = defineSetting({
  key: 'camel.server.useGlobalSslContextParameters',
  summary: 'Serves HTTPS with the camel.ssl.* settings. By default it does if they are enabled.',
  schema: z.boolean().optional(),
});

export const authenticationEnabled = defineSetting({
  key: 'camel.server.authenticationEnabled',
  summary: 'Asks callers for a user name and password.',
  schema: z.boolean().default(false),
});

export const authenticationPath = defineSetting({
  key: 'camel.server.authenticationPath',
  summary: 'The paths that need a password.',
  schema: z.string().default('/*'),
});

export const authenticationRealm = defineSetting({
  key: 'camel.server.authenticationRealm',
  summary: 'The realm that callers are shown.',
  schema: z.string().default('camelts'),
});

export const basicPropertiesFile = defineSetting({
  key: 'camel.server.basicPropertiesFile',
  summary: 'The file of users, with a line user.NAME=PASSWORD for each.',
  schema: z.string().optional(),
});

export const staticEnabled = defineSetting({
  key: 'camel.server.staticEnabled',
  summary: 'Serves the files of a folder, where no route has the path.',
  schema: z.boolean().default(false),
});

export const staticSourceDir = defineSetting({
  key: 'camel.server.staticSourceDir',
  summary: 'The folder of static files.',
  schema: z.string().default('public'),
});

export const staticContextPath = defineSetting({
  key: 'camel.server.staticContextPath',
  summary: 'The path under which static files are served.',
  schema: z.string().default('/'),
});

export const responseSize = defineSetting({
  key: 'camelts.limits.responseSize',
  summary: 'The size of a response that the HTTP client takes, once it is decompressed.',
  schema: byteSize().default(4 * 1024 * 1024 * 1024),
});

export const openApiFile = defineSetting({
  key: 'camelts.openApi',
  summary: 'An OpenAPI contract to serve, as --open-api names it.',
  schema: z.string().optional(),
});
