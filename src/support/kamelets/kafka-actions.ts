import type { Exchange } from '../../core/exchange.js';
import { dateFormat } from '../../core/java/dates.js';
import { parseJson } from '../../core/java/json.js';
import { isMap, mapEntries } from '../../core/java/maps.js';
import { matchesWhole, replaceFirst, wholeRegex } from '../../core/java/regex.js';
import { isBinary, toDocumentText, toText } from '../../core/java/text.js';
import type { Processor } from '../../core/processor.js';
import { numberHeader, textHeader } from '../messaging/headers.js';
import type { ParameterValues } from '../templates/template.js';
import { type CodeKamelet, type KameletFamily, optional, required, textIn } from './built-in.js';

const TOPIC = 'CamelKafkaTopic';
const OVERRIDE = 'CamelKafkaOverrideTopic';
const FORMATS = [
  optional('topicFormat', 'topic-$[timestamp]'),
  optional('timestampFormat', 'yyyyMMdd'),
];

/** The values of those fields of a JSON body that a parameter lists. */
function fieldsIn(values: ParameterValues, name: string): (exchange: Exchange) => unknown[] {
  const wanted = textIn(values, name).split(/\s*,\s*/);
  return (exchange) => {
    const { body } = exchange;
    const isText = typeof body === 'string' || isBinary(body);
    const data = isText ? parseJson(toDocumentText(body, exchange) ?? '') : body;
    const fields = isMap(data) ? mapEntries(data) : [];
    return fields.filter(([key]) => wanted.includes(String(key))).map(([, value]) => value);
  };
}

function routeByTime(
  values: ParameterValues,
  timeOf: (exchange: Exchange) => number | undefined,
): Processor {
  const { format } = dateFormat(textIn(values, 'timestampFormat'), 'UTC');
  const pattern = textIn(values, 'topicFormat');
  return (exchange) => {
    const time = timeOf(exchange);
    if (time === undefined) return;
    const topic = pattern.replace(/\$\[(topic|timestamp)\]/g, (_, part) =>
      part === 'topic' ? (textHeader(exchange, TOPIC) ?? '') : format(time),
    );
    exchange.headers.set(OVERRIDE, topic);
  };
}

const commit: CodeKamelet = {
  summary: 'Commits the Kafka record or batch, if its source has allowManualCommit.',
  parameters: [],
  compile: () => (exchange) =>
    (
      exchange.headers.get('CamelKafkaManualCommit') as { commit(): Promise<void> } | undefined
    )?.commit(),
};

export const kafkaActions: KameletFamily = {
  'kafka-manual-commit-action': commit,
  'kafka-batch-manual-commit-action': commit,
  'regex-router-action': {
    summary: "Chooses the topic to send to by rewriting that of the message's source.",
    parameters: [required('regex'), required('replacement')],
    compile(values) {
      const regex = textIn(values, 'regex');
      const whole = wholeRegex(regex);
      return (exchange) => {
        const topic = textHeader(exchange, TOPIC);
        if (topic !== undefined && whole.test(topic))
          exchange.headers.set(OVERRIDE, replaceFirst(topic, regex, textIn(values, 'replacement')));
      };
    },
  },
  'timestamp-router-action': {
    summary: 'Chooses the topic to send to by the time in a header.',
    parameters: [...FORMATS, optional('timestampHeaderName', 'CamelKafkaTimestamp')],
    compile(values) {
      const name = textIn(values, 'timestampHeaderName');
      const header = name === 'kafka.TIMESTAMP' ? 'CamelKafkaTimestamp' : name;
      return routeByTime(values, (exchange) => numberHeader(exchange, header));
    },
  },
  'message-timestamp-router-action': {
    summary: 'Chooses the topic to send to by the time in a field of the body.',
    parameters: [
      ...FORMATS,
      required('timestampKeys'),
      optional('timestampKeyFormat', 'timestamp'),
    ],
    compile(values) {
      const fieldsOf = fieldsIn(values, 'timestampKeys');
      const pattern = textIn(values, 'timestampKeyFormat');
      const dates = pattern === 'timestamp' ? undefined : dateFormat(pattern, 'UTC');
      return routeByTime(values, (exchange) => {
        const text = toText(fieldsOf(exchange)[0]);
        return text === null ? undefined : Number(dates ? dates.parse(text) : text);
      });
    },
  },
  'topic-name-matches-filter-action': {
    summary: 'Stops the messages whose Kafka topic does not match a regular expression.',
    parameters: [required('regex')],
    compile: (values) => (exchange) => {
      const topic = textHeader(exchange, TOPIC) ?? '';
      if (!matchesWhole(topic, textIn(values, 'regex'))) exchange.stopped = true;
    },
  },
  'value-to-key-action': {
    summary: 'Sets the header key, which a Kafka sink sends by, to the joined values of fields.',
    parameters: [required('fields')],
    compile(values) {
      const fieldsOf = fieldsIn(values, 'fields');
      return (exchange) => {
        const texts = fieldsOf(exchange).map((value) => toText(value));
        exchange.headers.set('key', texts.join(''));
      };
    },
  },
};
