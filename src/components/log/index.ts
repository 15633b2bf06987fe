import { defineComponent } from '../../core/definitions.js';
import { doNothing } from '../../core/processor.js';
import { fileAndLine, wasWritten } from '../../core/source.js';
import { toLogLevel } from '../../support/logging/levels.js';
import { MASKING_STAYS_ON } from '../../support/logging/masks.js';
import { formatExchange, shownFailure } from './format.js';
import { LOG_OPTIONS } from './options.js';
import { Throughput } from './throughput.js';

const FORMATS = /^(?:show|skip|multiline|maxChars|style)/;

export const logComponent = defineComponent({
  name: 'log',
  summary: 'Writes the message to the log, masked, or the rate at which messages pass.',
  example: `- to: log:orders?showHeaders=true
- to: log:rate?groupSize=1000`,
  path: 'loggerName',
  options: LOG_OPTIONS,
  producer(options, endpoint) {
    if (options.logMask === false)
      endpoint.warn('no-effect', MASKING_STAYS_ON, { option: 'logMask' });
    const level = toLogLevel(options.level);
    if (!level) return doNothing;
    const { log, at } = endpoint;
    const name = options.sourceLocationLoggerName ? fileAndLine(at) : options.loggerName;
    const fields = options.marker === undefined ? undefined : { marker: options.marker };

    if (options.groupSize !== undefined || options.groupInterval !== undefined) {
      const write = (message: string): void => {
        log.write(level, message, { at, name, fields });
      };
      const throughput = endpoint.shared(endpoint.uri, () => new Throughput(options, write));
      return () => {
        throughput.count();
      };
    }

    // As in Camel, the pattern shows until the route chooses a format of its own.
    const isOwnFormat = Object.keys(options).some(
      (key) => FORMATS.test(key) && wasWritten(options, key),
    );
    const format = isOwnFormat ? options : { ...options, showExchangePattern: true };
    const showsStack = options.showAll || options.showStackTrace;
    return (exchange) => {
      if (!log.isEnabled(level, name)) return;
      const error = showsStack ? shownFailure(options, exchange) : undefined;
      const details = { exchange, name, fields, error, masked: true };
      log.write(level, formatExchange(format, log, exchange), details);
    };
  },
});
