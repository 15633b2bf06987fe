import * as z from 'zod';
import { defineComponent } from '../core/definitions.js';
import { commaList, duration } from '../core/options.js';
import { LoadError } from '../core/problems.js';
import { HttpConsumer } from '../support/http/consumer.js';
import { mainSite } from '../support/http/site.js';

export const platformHttp = defineComponent({
  name: 'platform-http',
  summary: "Serves HTTP requests on the application's own server.",
  example: `- from:
    uri: platform-http:/books/{id}
    parameters: {httpMethodRestrict: GET}
    steps:
      - setBody: {simple: "Book \${header.id}"}`,
  path: 'path',
  options: z
    .object({
      path: z.string().default('/').describe('The path to serve. Each {name} becomes a header.'),
      httpMethodRestrict: commaList().optional().describe('The methods to serve; by default all.'),
      matchOnUriPrefix: z.boolean().default(false).describe('Also serves longer paths.'),
      consumes: z.string().optional().describe('The content types to take. Others get 415.'),
      produces: z
        .string()
        .optional()
        .describe('The content types of replies. A client that accepts none gets 406.'),
      serverRequestValidation: z
        .boolean()
        .default(true)
        .describe('Checks requests against consumes and produces.'),
      muteException: z.boolean().default(true).describe("Keeps a failure's text out of the reply."),
      returnHttpRequestHeaders: z
        .boolean()
        .default(false)
        .describe('Echoes request headers such as Accept and User-Agent too.'),
      handleWriteResponseError: z
        .boolean()
        .default(false)
        .describe('Fails the exchange if its reply cannot be written.'),
      populateBodyWithForm: z
        .boolean()
        .default(true)
        .describe("Makes a form's fields the body, as a map."),
      useBodyHandler: z
        .boolean()
        .default(true)
        .describe('Parses forms and uploads. Otherwise the body is their bytes.'),
      useStreaming: z
        .boolean()
        .default(false)
        .describe("Leaves a form's bytes as the body. Large bodies go through disk either way."),
      fileNameExtWhitelist: z
        .string()
        .optional()
        .describe('The extensions of the uploads to keep; by default all.'),
      requestTimeout: duration().optional().describe('Replies 503 if the route takes longer.'),
      exchangePattern: z.enum(['InOnly', 'InOut']).optional().describe('By default InOut.'),
    })
    .meta({ tuning: ['bridgeErrorHandler', 'autowiredEnabled'] }),

  async consumer(options, endpoint) {
    if (options.path === 'proxy')
      throw new LoadError('unsupported', 'platform-http cannot act as a forward proxy.');
    const unchecked = options.serverRequestValidation ? {} : { consumes: '', produces: '' };
    const useBodyHandler = options.useBodyHandler && !options.useStreaming;
    const site = await mainSite(endpoint);
    return new HttpConsumer(site, { ...options, ...unchecked, useBodyHandler }, endpoint);
  },
});
