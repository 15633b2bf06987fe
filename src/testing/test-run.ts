import path from 'node:path';
import type { LoadContext } from '../core/context.js';
import type { Exchange } from '../core/exchange.js';
import { toException } from '../core/java/exceptions.js';
import type { Diagnostic } from '../core/problems.js';
import { fileAndLine, placeOf } from '../core/source.js';
import { standInsOf } from '../core/stand-ins.js';
import { didYouMean } from '../core/suggest.js';
import { createLog, type RunLog } from '../logging/log.js';
import { loadProject, nothingToLoad } from '../project/load-project.js';
import type { Project } from '../project/project.js';
import { Application } from '../runtime/application.js';
import { type Stall, VirtualClock } from './clock.js';
import type { Coverage } from './coverage.js';
import { addressOf, endpointMatcher } from './endpoint-pattern.js';
import { TestEndpoints } from './endpoints.js';
import { Judge, type LogRecord } from './expectations.js';
import { type Failure, TestAborted } from './failure.js';
import { type Send, type Step, stepsOf, type Test, type TestFile } from './format.js';
import { inject } from './inject.js';
import { type Seen, variablesOf } from './message.js';
import { Probe } from './probe.js';
import { isRequest, request } from './request.js';
import { projectOf, type TestRequest } from './suite.js';

const DEFAULT_TIMEOUT_MS = 30_000;
/** The virtual time in which an expected message or record must come, unless the test has a `wait`. */
const PATIENCE_MS = 3_600_000;
const STOPPING_MS = 5000;

/** One test, with routes, state and a log of its own. */
export class TestRun {
  readonly log: RunLog;
  readonly records: LogRecord[] = [];
  /** The errors that kept the routes from loading. */
  diagnostics: readonly Diagnostic[] = [];
  private readonly project: Project;
  private readonly application: Application;
  private readonly endpoints: TestEndpoints;
  private readonly probe: Probe;
  private readonly timeout: number;
  private readonly replies: Seen[] = [];
  private readonly failed: Exchange[] = [];
  private readonly strays: Error[] = [];
  private recordsJudged = 0;

  constructor(
    private readonly test: Test,
    private readonly file: TestFile,
    folder: string,
    private readonly given: TestRequest,
    coverage: Coverage,
  ) {
    const levels = stepsOf(test).flatMap(({ expect }) => expect?.logs.map(({ level }) => level));
    const level = (['trace', 'debug'] as const).find((one) => levels.includes(one)) ?? 'info';
    const destination = {
      write: (line: string) => this.records.push(JSON.parse(line) as LogRecord),
    };
    this.log = createLog({ level, json: true, mask: given.mask, destination });
    this.project = projectOf(folder, file, test.properties, given);
    this.log.configure(this.project.properties);
    this.endpoints = new TestEndpoints([test, file], folder);
    this.probe = new Probe(coverage, this.project.files);
    this.timeout = test.timeout ?? file.timeout ?? DEFAULT_TIMEOUT_MS;
    const instrument = (load: LoadContext): void => {
      const { replace, covers } = this.endpoints;
      Object.assign(standInsOf(load), { replace, covers });
      load.addPolicy(() => this.probe);
    };
    const plugins = [{ features: [instrument] }];
    this.application = new Application({ log: this.log, folder, plugins, underTest: true });
    this.application.exchanges.onFailure = (exchange) => this.failed.push(exchange);
  }

  async run(): Promise<Failure[]> {
    const { application, project, file, test } = this;
    const plugins = file.plugins.map((plugin) => path.resolve(application.folder, plugin));
    const pluginFiles = [...this.given.pluginFiles, ...plugins];
    const { set, valid, diagnostics } = await loadProject(application, project, { pluginFiles });
    if (!set || !valid || set.routes.length === 0) {
      const errors = diagnostics.filter(({ severity }) => severity === 'error');
      this.diagnostics = errors.length > 0 ? errors : [nothingToLoad([application.folder])];
      this.endpoints.close();
      return [{ message: 'The routes did not load.', at: undefined }];
    }
    const now = test.now ?? file.now;
    const clock = new VirtualClock(
      now ? Date.parse(now) : Date.now(),
      performance.now() + this.timeout,
    );
    const noteStray = (thrown: unknown): void => void this.strays.push(toException(thrown));
    process.on('uncaughtException', noteStray);
    try {
      await this.finish(application.activate(set), clock);
      this.checkPatterns();
      for (const step of stepsOf(test)) {
        const failures = await this.perform(step, clock);
        if (failures.length > 0) return failures;
      }
      return [];
    } catch (thrown) {
      const at = (thrown instanceof TestAborted ? thrown.at : undefined) ?? placeOf(test, 'name');
      return [{ message: this.log.mask(toException(thrown).message), at }];
    } finally {
      await this.stop(clock);
      process.off('uncaughtException', noteStray);
    }
  }

  private async perform(step: Step, clock: VirtualClock): Promise<Failure[]> {
    const { application, replies, failed, records, endpoints } = this;
    const isIdle = (): boolean => application.inFlight === 0;
    for (const send of step.send) replies.push(await this.finish(this.send(send), clock));
    const judge = (): Judge => {
      const { deliveries } = endpoints;
      const happened = { replies, failed, deliveries, records: records.slice(this.recordsJudged) };
      return new Judge(happened, this.log, application.folder);
    };
    const { wait, expect } = step;
    if (wait !== undefined) this.check(await clock.pass(wait));
    else {
      this.check(await clock.until(isIdle));
      const hasAll = (): boolean => !expect || !judge().awaitsMore(expect);
      // At the deadline, what is missing says more than that time ran out.
      if (!hasAll() && !(await clock.pass(PATIENCE_MS, hasAll)))
        this.check(await clock.until(isIdle));
    }
    const [stray] = this.strays;
    if (stray) throw new TestAborted(`A failure outside any message: ${stray.message}`);
    if (!expect && step !== stepsOf(this.test).at(-1)) return [];
    const failures = judge().all(step);
    for (const judged of [replies, failed, endpoints.deliveries]) judged.length = 0;
    this.recordsJudged = records.length;
    return failures;
  }

  private async send(send: Send): Promise<Seen> {
    if (!isRequest(send)) return inject(send, this.application, this.endpoints);
    this.probe.arrivals.length = 0;
    const reply = await request(send, this.application);
    const [exchange] = this.probe.arrivals;
    return { ...reply, exchange, variables: exchange ? variablesOf(exchange) : reply.variables };
  }

  /** A pattern that fits no endpoint would let a test pass for the wrong reason. */
  private checkPatterns(): void {
    if (this.probe.computesEndpoints) return;
    const { targets, sources } = this.endpoints;
    const uris = [...targets, ...[...sources.values()].flat()];
    const expected = stepsOf(this.test).map(({ expect }) => expect?.received ?? {});
    for (const owner of [this.test.stubs, this.file.stubs, ...expected])
      for (const pattern of Object.keys(owner)) {
        if (uris.some(endpointMatcher(pattern))) continue;
        const hint = didYouMean(pattern, uris.map(addressOf));
        throw new TestAborted(`No route uses the endpoint ${pattern}.${hint}`, owner, pattern);
      }
  }

  private async finish<T>(work: Promise<T>, clock: VirtualClock): Promise<T> {
    let isDone = false;
    const done = (): void => void (isDone = true);
    work.then(done, done);
    this.check(await clock.until(() => isDone));
    return work;
  }

  private check(stall: Stall | undefined): void {
    if (!stall) return;
    const reason = {
      'nothing is left': 'can never finish: a message waits for something that nothing will bring',
      endless: 'can never finish: a message was still under way after a day of virtual time',
      'out of time': `did not finish in ${this.timeout / 1000} s of real time, its "timeout"`,
    }[stall];
    const step = this.probe.lastStep;
    const place = step
      ? ` The last step to start was ${step.name} at ${fileAndLine(step.at)}.`
      : '';
    throw new TestAborted(`The test ${reason}.${place}`);
  }

  private async stop(clock: VirtualClock): Promise<void> {
    const { length } = this.records;
    this.probe.isOver = true;
    clock.deadline = performance.now() + STOPPING_MS;
    await this.finish(this.application.stop(1), clock).catch(() => undefined);
    clock.close();
    this.endpoints.close();
    this.records.length = length;
  }
}
