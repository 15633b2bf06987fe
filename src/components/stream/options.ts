import * as z from 'zod';
import { duration } from '../../core/options.js';
import { consumerOptions } from '../../support/polling/options.js';

export const streamOptions = z
  .object({
    kind: z.enum(['in', 'out', 'err', 'file', 'http']).describe('What to read or write.'),
    fileName: z.string().optional().describe('For file: the file.'),
    encoding: z.string().optional().describe('The character set of the text.'),
    readLine: z.boolean().default(true).describe('If false, the whole stream is one message.'),
    groupLines: z.int().min(0).default(0).describe('How many lines make one message.'),
    scanStream: z.boolean().default(false).describe('Waits for more at the end, as tail -f does.'),
    scanStreamDelay: duration().min(0).default(0).describe('The wait before it looks again.'),
    retry: z
      .boolean()
      .default(false)
      .describe('With scanStream: opens the file or URL again when it is replaced or ends.'),
    fileWatcher: z.boolean().default(false).describe('For file: the same as retry.'),
    promptMessage: z.string().optional().describe('For in: a prompt to show before each line.'),
    initialPromptDelay: duration()
      .min(0)
      .default(2000)
      .describe('The wait before the first prompt.'),
    promptDelay: duration().min(0).default(0).describe('The wait before each later prompt.'),
    httpUrl: z.string().optional().describe('For http: the URL.'),
    httpHeaders: z
      .string()
      .optional()
      .describe('For http: Name=value or Name:value pairs, with commas between them.')
      .meta({ secret: true }),
    readTimeout: duration()
      .min(0)
      .default(0)
      .describe('For http: how long the server may be silent.'),
    appendNewLine: z
      .boolean()
      .default(true)
      .describe('Ends each text that it writes with a line break.'),
    delay: duration().min(0).default(0).describe('The wait before each write.'),
    ...consumerOptions,
  })
  .meta({ tuning: ['autoCloseCount', 'closeOnDone', 'lazyStartProducer'] });

export type StreamOptions = z.output<typeof streamOptions>;
