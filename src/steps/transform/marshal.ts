import * as z from 'zod';
import { ensure } from '../../core/awaitable.js';
import type { ApplicationControl } from '../../core/context.js';
import { defineStep } from '../../core/definitions.js';
import type { Exchange } from '../../core/exchange.js';
import { JavaException } from '../../core/java/exceptions.js';
import { dataFormat } from '../../core/options.js';
import { type Processor, withValue } from '../../core/processor.js';
import { variableAccess } from '../../core/variables.js';
import { sendingVariable, variableReceive, variableSend } from '../routing/variable-transfer.js';

const options = z.object({ dataFormatType: dataFormat(), variableSend, variableReceive });

/** Unlike an endpoint's reply, the result goes to its variable without any headers. */
function withVariables(
  convert: Processor,
  written: z.output<typeof options>,
  application: ApplicationControl,
): Processor {
  const sending = sendingVariable(convert, written.variableSend, application);
  if (written.variableReceive === undefined) return sending;
  const target = variableAccess(written.variableReceive, application);
  const store = withValue(sending, (exchange) => target.set(exchange, exchange.body));
  return (exchange) => {
    const { body } = exchange;
    return ensure(
      () => store(exchange),
      () => {
        exchange.body = body;
      },
    );
  };
}

/** Formats do not wait for items, so those that arrive over time, such as rows, are gathered first. */
function gathering(write: Processor): Processor {
  async function gather(exchange: Exchange, source: AsyncIterable<unknown>): Promise<void> {
    const items: unknown[] = [];
    for await (const item of source) items.push(item);
    exchange.body = items;
    return write(exchange);
  }
  return (exchange) => {
    const { body } = exchange;
    const arrives = typeof body === 'object' && body !== null && Symbol.asyncIterator in body;
    return arrives ? gather(exchange, body as AsyncIterable<unknown>) : write(exchange);
  };
}

export const marshal = defineStep({
  name: 'marshal',
  summary: 'Writes the body in a data format.',
  example: '- marshal: {json: {}}',
  options,
  compile: (written, route) =>
    withVariables(
      gathering(route.format(written.dataFormatType, 'marshal')),
      written,
      route.application,
    ),
});

export const unmarshal = defineStep({
  name: 'unmarshal',
  summary: 'Reads the body from a data format.',
  example: '- unmarshal: {json: {}}',
  options: options.extend({
    allowNullBody: z.boolean().default(false).describe('Lets a null body pass as it is.'),
  }),
  compile(written, route) {
    const read = route.format(written.dataFormatType, 'unmarshal');
    const readUnlessNull: Processor = (exchange) => {
      if (exchange.body !== null) return read(exchange);
      if (written.allowNullBody) return undefined;
      const message = 'No body available to unmarshal. Set allowNullBody to let it pass.';
      throw new JavaException('org.apache.camel.NoTypeConversionAvailableException', message);
    };
    return withVariables(readUnlessNull, written, route.application);
  },
});
