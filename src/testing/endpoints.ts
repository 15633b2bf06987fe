import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { andThen } from '../core/awaitable.js';
import type { Consumer, Poller } from '../core/consumer.js';
import type { EndpointContext } from '../core/context.js';
import { toText } from '../core/convert.js';
import type { ComponentDefinition } from '../core/definitions.js';
import { Exchange } from '../core/exchange.js';
import type { ExpressionModel, Options } from '../core/model.js';
import type { Processor } from '../core/processor.js';
import type { StandIns } from '../core/stand-ins.js';
import { endpointMatcher } from './endpoint-pattern.js';
import type { Reply, Test, TestFile } from './format.js';
import { type Seen, snapshotOf } from './message.js';
import { answer, inTurn, isHttpClient, type Stubbed } from './replies.js';

/** Consumers that other routes or a test's requests feed, and those that only wrap another. */
const FED_FROM_WITHIN =
  /^(direct|seda|vm|stub|kamelet|master|ref|rest(-openapi)?|platform-http|servlet|jetty|netty-http|undertow)$/;
/** Not remote, but they leave traces on this machine. */
const LEAVE_TRACES = /^(file|stream)$/;
const WRITE_FILES = /^(file|s?ftp|ftps)$/;

const IDLE: Consumer = { start: () => undefined, stop: () => undefined };

interface Rule {
  readonly matches: (uri: string) => boolean;
  /** Absent for an endpoint that stays real. */
  readonly nextReply?: () => Reply | undefined;
}

export interface Delivery extends Seen {
  readonly uri: string;
}

/** The endpoints of one test: replaces those that reach outside, and records what is sent to any. */
export class TestEndpoints implements StandIns {
  readonly deliveries: Delivery[] = [];
  /** All that the routes send to or poll. */
  readonly targets = new Set<string>();
  /** What each route starts from, by its id. A Kamelet or `master:` has further URIs within it. */
  readonly sources = new Map<string, string[]>();
  private readonly rules: readonly Rule[];
  private scratch: string | undefined;

  constructor(
    /** The nearest comes first. */
    surroundings: readonly (Test | TestFile)[],
    private readonly folder: string,
  ) {
    this.rules = surroundings.flatMap(({ stubs, real }) => [
      ...Object.entries(stubs).map(([pattern, replies]) => ({
        matches: endpointMatcher(pattern),
        nextReply: inTurn(replies),
      })),
      ...real.map((pattern) => ({ matches: endpointMatcher(pattern) })),
    ]);
  }

  readonly covers = (uri: string): boolean => this.ruleFor(uri)?.nextReply !== undefined;

  readonly replace = (real: ComponentDefinition, { uri }: EndpointContext): ComponentDefinition => {
    const rule = this.ruleFor(uri);
    const isReal = rule ? !rule.nextReply : !real.remote && !LEAVE_TRACES.test(real.name);
    const placed = (options: Options): Options =>
      real.name === 'file' ? this.inScratchFolder(options) : options;
    const stubbed = (options: Options): Stubbed => ({
      component: real.name,
      uri,
      options,
      folder: this.folder,
    });
    return {
      ...real,
      producer: (options, endpoint) => {
        const stub: Processor = (exchange) =>
          answer(exchange, stubbed(options), rule?.nextReply?.());
        const made = isReal ? real.producer?.(placed(options), endpoint) : undefined;
        const naming = WRITE_FILES.test(real.name) ? fileNaming(options, endpoint) : undefined;
        return andThen(made, (producer) => this.recorded(uri, producer ?? stub, naming));
      },
      poller: (options, endpoint) => {
        this.targets.add(uri);
        const made = isReal ? real.poller?.(placed(options), endpoint) : undefined;
        return made ?? stubPoller(stubbed(options), rule);
      },
      consumer: (options, endpoint) => {
        const { id } = endpoint.info;
        this.sources.set(id, [...(this.sources.get(id) ?? []), uri]);
        const starts = FED_FROM_WITHIN.test(real.name) || (rule && isReal);
        return (starts ? real.consumer?.(placed(options), endpoint) : undefined) ?? IDLE;
      },
    };
  };

  close(): void {
    if (this.scratch) fs.rmSync(this.scratch, { recursive: true, force: true });
  }

  private ruleFor(uri: string): Rule | undefined {
    return this.rules.find(({ matches }) => matches(uri));
  }

  private recorded(uri: string, send: Processor, naming: Naming | undefined): Processor {
    this.targets.add(uri);
    return (exchange) =>
      andThen(naming?.nameFor(exchange), (fileName) => {
        this.deliveries.push({ ...snapshotOf(exchange), uri, fileName });
        if (naming && fileName !== undefined)
          exchange.headers.set('CamelFileNameProduced', path.posix.join(naming.folder, fileName));
        return send(exchange);
      });
  }

  // The whole path is mirrored, so that `move=../done` stays inside too.
  private inScratchFolder(options: Options): Options {
    this.scratch ??= fs.mkdtempSync(path.join(os.tmpdir(), 'camelts-test-'));
    const written = path.resolve(this.folder, options.directoryName as string);
    return { ...options, directoryName: path.join(this.scratch, written.replace(':', '')) };
  }
}

interface Naming {
  readonly folder: string;
  nameFor(exchange: Exchange): Promise<string>;
}

function fileNaming(options: Options, endpoint: EndpointContext): Naming {
  const { fileName, directoryName = '' } = options as {
    fileName?: ExpressionModel;
    directoryName?: string;
  };
  const written = fileName && endpoint.text(fileName);
  return {
    folder: directoryName,
    async nameFor(exchange) {
      const overrule = exchange.headers.get('CamelOverruleFileName');
      const named = overrule === undefined ? exchange : exchange.copy();
      if (overrule !== undefined) named.headers.set('CamelFileName', overrule);
      const name = written ? await written(named) : toText(named.headers.get('CamelFileName'));
      return name || exchange.id;
    },
  };
}

function stubPoller(stubbed: Stubbed, rule: Rule | undefined): Poller {
  return async (_, trigger) => {
    const reply = rule?.nextReply?.();
    if (!reply && !isHttpClient(stubbed.component)) return undefined;
    const exchange = new Exchange(undefined, undefined, trigger.transaction);
    await answer(exchange, stubbed, reply);
    return exchange;
  };
}
