import * as z from 'zod';
import { andThen, repeat, sleep } from '../../core/awaitable.js';
import type { Intake } from '../../core/consumer.js';
import type { EndpointContext } from '../../core/context.js';
import { toText } from '../../core/convert.js';
import { defineComponent } from '../../core/definitions.js';
import { Exchange } from '../../core/exchange.js';
import { duration } from '../../core/options.js';
import { LoadError } from '../../core/problems.js';
import { type Processor, runCapturing } from '../../core/processor.js';
import { compilePrepare } from '../../support/bean-calls.js';
import { DataSet } from './data-sets.js';

const INDEX = 'CamelDataSetIndex';

interface Source {
  readonly set: DataSet;
  /** Fills in the message of an index. */
  readonly populate: (index: number) => Processor;
}

async function sourceOf(name: string, endpoint: EndpointContext): Promise<Source> {
  const bean = await endpoint.bean(name);
  const set = bean.isUserCode ? undefined : bean.value;
  if (!(set instanceof DataSet))
    throw new LoadError(
      'invalid-value',
      `"${name}" is not a SimpleDataSet, ListDataSet or FileDataSet.`,
    );
  const transform = await compilePrepare(set.options.outputTransformer, endpoint);
  const headers = Object.entries(set.options.defaultHeaders);
  return {
    set,
    populate: (index) => (exchange) => {
      exchange.body = set.bodyAt(index);
      exchange.headers.setAll(headers);
      return transform?.(exchange);
    },
  };
}

export const dataset = defineComponent({
  name: 'dataset',
  summary: 'Sends a set of test messages, or checks that they arrive in order.',
  example: `- beans:
    - {name: samples, type: org.apache.camel.component.dataset.SimpleDataSet}
- from:
    uri: dataset:samples
    steps:
      - to: dataset:samples`,
  path: 'name',
  options: z
    .object({
      name: z.string().min(1).describe('The data set bean.'),
      dataSetIndex: z
        .enum(['strict', 'lenient', 'off'])
        .default('lenient')
        .describe(
          'Whether the CamelDataSetIndex header is required, checked if present, or unused.',
        ),
      initialDelay: duration().default(1000).describe('The wait before the first message.'),
      produceDelay: duration().default(3).describe('The wait after each message that is sent.'),
      preloadSize: z.int().min(0).default(0).describe('How many messages go out without any wait.'),
      consumeDelay: duration().default(0).describe('The wait after each message that arrives.'),
    })
    .meta({ tuning: ['lazyStartProducer', 'retainFirst', 'retainLast', 'browseLimit'] }),

  async consumer(options, endpoint) {
    const { set, populate } = await sourceOf(options.name, endpoint);
    let sent = 0;
    let halt = new AbortController();
    let running: Promise<void> | undefined;

    async function sendNext(intake: Intake, signal: AbortSignal): Promise<boolean> {
      const wait = sent === options.preloadSize ? options.initialDelay : options.produceDelay;
      if (sent >= options.preloadSize && wait > 0) await sleep(wait, signal);
      if (signal.aborted) return false;
      const exchange = new Exchange();
      if (options.dataSetIndex !== 'off') exchange.headers.set(INDEX, sent);
      await runCapturing(exchange, populate(sent++));
      const { exception: error } = exchange;
      if (error)
        endpoint.log.write('error', `The outputTransformer failed: ${error.message}`, { error });
      else await intake.dispatch(exchange);
      if (sent % set.reportCount === 0)
        endpoint.log.write('info', `Sent: ${sent} messages so far.`);
      return true;
    }

    return {
      start(intake) {
        const { signal } = (halt = new AbortController());
        running = repeat(() => sent < set.size && sendNext(intake, signal)) ?? undefined;
      },
      async stop() {
        halt.abort();
        await running;
      },
    };
  },

  async producer({ name, dataSetIndex, consumeDelay }, endpoint) {
    const { set, populate } = await sourceOf(name, endpoint);
    let received = 0;

    function faultOf(actual: Exchange, expected: Exchange, index: number): string | undefined {
      if (index >= set.size) return `the set has only ${set.size}`;
      const header = toText(actual.headers.get(INDEX));
      const checked = dataSetIndex === 'strict' || (dataSetIndex === 'lenient' && header !== null);
      if (checked && header !== String(index)) return `its ${INDEX} is ${header ?? 'absent'}`;
      const isSame = toText(actual.body, actual) === toText(expected.body, expected);
      return isSame ? undefined : 'its body differs';
    }

    return (exchange) => {
      const index = received++;
      const expected = new Exchange();
      return andThen(populate(index)(expected), () => {
        const fault = faultOf(exchange, expected, index);
        if (fault)
          endpoint.log.write(
            'warn',
            `Message ${index} does not match the data set ${name}: ${fault}.`,
            { exchange },
          );
        if (dataSetIndex === 'lenient' && !exchange.headers.has(INDEX))
          exchange.headers.set(INDEX, index);
        if (received % set.reportCount === 0)
          endpoint.log.write('info', `Received: ${received} messages so far.`);
        return consumeDelay > 0 ? sleep(consumeDelay) : undefined;
      });
    };
  },
});
