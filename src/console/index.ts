import type { LoadContext } from '../core/context.js';
import type { PluginTable } from '../core/plugins.js';
import { type Diagnostic, UserError } from '../core/problems.js';
import type { Properties } from '../dsl/properties.js';
import type { Application } from '../runtime/application.js';
import { Load } from '../runtime/load.js';
import { settingsScope, type Scope } from '../runtime/scope.js';
import { serverPort } from '../support/http/settings.js';
import { Actions } from './actions.js';
import { Capture, readLimits } from './capture.js';
import { CONSOLE_PATH, ConsoleHandler, type Parts } from './handler.js';
import { History } from './history.js';
import { listenerFor } from './listener.js';
import { Views } from './views.js';

interface Attached extends Parts {
  readonly application: Application;
  readonly capture: Capture;
  readonly load: Load;
  readonly context: Scope;
}

/** The developer's page. It belongs to the run, so it outlasts reloads, and routes that do not load. */
export class DevConsole {
  /** For the application's constructor. */
  readonly plugins: readonly PluginTable[] = [{ features: [(load) => this.watch(load)] }];
  private attached: Attached | undefined;
  private opening: Promise<void> | undefined;

  /** Comes before the first load. */
  attach(application: Application, properties: Properties): void {
    const load = new Load(application, false);
    const context = settingsScope(load, properties);
    const history = new History(application.log, readLimits(context));
    const capture = new Capture(history);
    const views = new Views(application, history, capture);
    const actions = new Actions(application, history);
    this.attached = {
      application,
      log: application.log,
      load,
      context,
      history,
      capture,
      views,
      actions,
    };
  }

  /** Takes what each load has found. */
  report(diagnostics: readonly Diagnostic[]): void {
    if (this.attached) this.attached.views.diagnostics = diagnostics;
  }

  /** The first routes to start open it too, so that its port never answers before they do. */
  open(): Promise<void> {
    return (this.opening ??= this.attached ? listen(this.attached) : Promise.resolve());
  }

  async close(): Promise<void> {
    await this.attached?.load.lifetime.release();
  }

  private watch(load: LoadContext): void {
    if (!this.attached) return;
    const { capture, history, views } = this.attached;
    const limits = readLimits(load);
    load.addPolicy((route) => capture.policiesFor(route));
    load.own({
      open: () => {
        history.limits = limits;
        views.draw();
        return this.open();
      },
    });
  }
}

async function listen(attached: Attached): Promise<void> {
  const { application, context, load, log } = attached;
  // Where the routes serve no HTTP, the console must not be the reason for a port that others see.
  const isAlone =
    application.current !== undefined &&
    !application.sharedServices.has(`http server ${context.setting(serverPort)}`);
  const listener = await context.guarded(() => listenerFor(context, isAlone));
  await load.finish();
  const fault = (await load.problems.list()).find(({ severity }) => severity === 'error');
  if (!listener || fault) throw new UserError(`The console cannot start: ${fault?.message}`);
  const { server, host } = listener;
  server.add(new ConsoleHandler(listener, attached));
  await load.lifetime.start();
  await load.lifetime.open();
  log.write('info', `The console is at ${server.scheme}://${host}:${server.port}${CONSOLE_PATH}`);
}
