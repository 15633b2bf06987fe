import type { LoadContext } from '../core/context.js';
import { escapePattern } from '../support/escape-pattern.js';
import { shownValues } from '../support/logging/shown-values.js';
import { payloadReader } from './payloads.js';
import { tracingPattern } from './settings.js';

/** TRACE records: the message as it stands before each step. */
export function addTracing(load: LoadContext, byDefault: boolean): void {
  const { log } = load;
  const payloadOf = payloadReader(load);
  const patterns = load.setting(tracingPattern).split(',');
  const source = patterns.map((text) => escapePattern(text.trim()).replaceAll('\\*', '.*'));
  const wanted = new RegExp(`^(?:${source.join('|')})$`, 'i');

  load.addPolicy(({ model, info }) => {
    if (!(model.options.trace ?? byDefault)) return undefined;
    return {
      wrapStep(processor, { name }, { step, at }) {
        const id = step?.id ?? name;
        if (!wanted.test(id) && !wanted.test(info.id)) return processor;
        return (exchange) => {
          if (log.isEnabled('info')) {
            const headers = shownValues(log, exchange, exchange.headers);
            const fields = { kind: 'TRACE', step: id, headers, body: payloadOf(exchange) };
            log.write('info', `Before ${name}`, { exchange, at, fields });
          }
          return processor(exchange);
        };
      },
    };
  });
}
