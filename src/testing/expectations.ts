import type { Exchange } from '../core/exchange.js';
import { causeChain, exceptionClassOf, inheritanceDistance } from '../core/java/exceptions.js';
import { failureTrail } from '../core/failure.js';
import type { Log } from '../core/log.js';
import { fileAndLine, placeOf } from '../core/source.js';
import { counted } from '../core/words.js';
import { excerpt } from './difference.js';
import { addressOf, endpointMatcher } from './endpoint-pattern.js';
import type { Delivery } from './endpoints.js';
import { type Failure } from './failure.js';
import type { Expectation, LogCheck, Step } from './format.js';
import { MessageJudge, unmet } from './message-checks.js';
import type { Seen } from './message.js';

export interface LogRecord {
  readonly level: string;
  readonly msg: string;
}

/** What has happened since the last `expect`. */
export interface Happenings {
  /** To each message that the test sent. */
  readonly replies: readonly Seen[];
  readonly deliveries: readonly Delivery[];
  readonly records: readonly LogRecord[];
  /** Exchanges that ended in a failure, with those of queues, wire taps and real consumers. */
  readonly failed: readonly Exchange[];
}

const REPLY_CHECKS = ['status', 'body', 'json', 'jsonContains', 'file', 'pattern'] as const;
const MOST_SHOWN = 5;

/** Compares what has happened with what a step expects. */
export class Judge {
  constructor(
    private readonly happened: Happenings,
    private readonly log: Log,
    private readonly folder: string,
  ) {}

  all(step: Step): Failure[] {
    const { expect } = step;
    const unexpected = this.unexpectedFailures(step);
    if (!expect || unexpected.length > 0) return unexpected;
    return [
      ...this.reply(expect),
      ...this.exception(expect),
      ...this.received(expect),
      ...this.logs(expect),
    ];
  }

  /** Whether more time could still bring something that is expected. */
  awaitsMore({ received, logs, exception }: Expectation): boolean {
    return (
      Object.entries(received).some(([to, all]) => this.sentTo(to).length < total(all)) ||
      logs.some((check) => this.recordsLike(check) < (check.count ?? 1)) ||
      (exception !== undefined && this.happened.failed.length === 0)
    );
  }

  private unexpectedFailures(step: Step): Failure[] {
    if (step.expect?.exception) return [];
    const { failed, replies } = this.happened;
    // An HTTP caller learns of a failure by its status, so a test may do the same.
    const answered = step.expect?.status === replies.at(-1)?.status && step.expect?.status;
    return failed
      .filter(
        (exchange) =>
          !isAnswerFromQueue(exchange) || replies.some((one) => one.exchange === exchange),
      )
      .filter((exchange) => !answered || exchange !== replies.at(-1)?.exchange)
      .slice(0, MOST_SHOWN)
      .map((exchange) => ({
        message: 'A message failed, and the test expects no exception:',
        details: this.describe(exchange),
        at: placeOf(step, 'send'),
      }));
  }

  private reply(expect: Expectation): Failure[] {
    const reply = this.happened.replies.at(-1);
    if (!reply) {
      const { contains, lacks, headers, variables } = expect;
      const asks =
        REPLY_CHECKS.some((key) => expect[key] !== undefined) ||
        [contains, lacks, headers, variables].some((all) => Object.keys(all).length > 0);
      const message = 'There is no reply to check, since nothing was sent.';
      return asks ? [{ message, at: placeOf(expect) }] : [];
    }
    const failures = this.judge('the reply', reply).message(expect, reply);
    if (expect.status === undefined || expect.status === reply.status) return failures;
    const message = `The status is ${reply.status ?? 'not set'}, not ${expect.status}.`;
    const details = reply.text ? excerpt(this.log.mask(reply.text, reply.exchange)) : undefined;
    return [{ message, details, at: placeOf(expect, 'status') }, ...failures];
  }

  private exception(expect: Expectation): Failure[] {
    if (!expect.exception) return [];
    const { type, message } = expect.exception;
    const at = placeOf(expect, 'exception');
    const verdicts = this.happened.failed.map((exchange): Failure[] => {
      const error = causeChain(exchange.exception as Error).find(
        (link) => type === undefined || inheritanceDistance(link, type) !== undefined,
      );
      if (!error)
        return [{ message: `The exception is no ${type}:`, details: this.describe(exchange), at }];
      return message
        ? this.judge('the exception', { exchange }).value('message', message, error.message)
        : [];
    });
    if (verdicts.some(({ length }) => length === 0)) return [];
    return verdicts[0] ?? [{ message: 'No message ended with an exception.', at }];
  }

  private received({ received }: Expectation): Failure[] {
    return Object.entries(received).flatMap(([pattern, checks]): Failure[] => {
      const messages = this.sentTo(pattern);
      if (messages.length !== total(checks)) {
        const message = `${pattern} received ${counted(messages.length, 'message')}, not ${total(checks)}.`;
        const details = this.listed(messages.length > 0 ? messages : this.happened.deliveries);
        return [{ message: this.log.mask(message), details, at: placeOf(received, pattern) }];
      }
      const inTurn = checks.flatMap((check) => Array.from({ length: check.count }, () => check));
      const failures = inTurn.flatMap((check, index) => {
        const seen = messages[index] as Delivery;
        const judge = this.judge(`message ${index + 1} at ${pattern}`, seen);
        const name = check.fileName ? judge.value('file name', check.fileName, seen.fileName) : [];
        return [...judge.message(check, seen), ...name];
      });
      return failures.slice(0, MOST_SHOWN);
    });
  }

  private logs({ logs }: Expectation): Failure[] {
    return logs.flatMap((check, index) => {
      const found = this.recordsLike(check);
      if (check.count === undefined ? found > 0 : found === check.count) return [];
      const message = `The log has ${counted(found, 'such record')}, not ${check.count ?? 'one or more'}.`;
      return [{ message, at: placeOf(logs, index) }];
    });
  }

  private recordsLike(check: LogCheck): number {
    return this.happened.records.filter(
      ({ level, msg }) => (check.level ?? level) === level && unmet(check, msg).length === 0,
    ).length;
  }

  private sentTo(pattern: string): Delivery[] {
    const matches = endpointMatcher(pattern);
    return this.happened.deliveries.filter(({ uri }) => matches(uri));
  }

  private listed(messages: readonly Delivery[]): string[] {
    return messages.slice(0, MOST_SHOWN).flatMap(({ uri, text, exchange }) => {
      const [address, body] = [addressOf(uri), text].map((one) => this.log.mask(one, exchange));
      return excerpt(`${address} got: ${body?.replace(/\s+/g, ' ')}`);
    });
  }

  private describe(exchange: Exchange): string[] {
    const error = exchange.exception as Error;
    const step = failureTrail(error, exchange)?.step;
    const text = this.log.mask(`${exceptionClassOf(error)}: ${error.message}`, exchange);
    return [...excerpt(text), ...(step ? [`  at ${fileAndLine(step.at)} (${step.name})`] : [])];
  }

  private judge(subject: string, seen: Pick<Seen, 'exchange'>): MessageJudge {
    return new MessageJudge(subject, seen, this.log, this.folder);
  }
}

/** The route that asked gets the failure too, and may deal with it. */
const isAnswerFromQueue = ({ pattern, fromRoute }: Exchange): boolean =>
  pattern === 'InOut' && /^(seda|vm|stub)\b/.test(fromRoute?.endpoint ?? '');

const total = (checks: readonly { count: number }[]): number =>
  checks.reduce((sum, { count }) => sum + count, 0);
