import { toException } from '../core/java/exceptions.js';
import { type Diagnostic, UserError } from '../core/problems.js';
import { uptime } from '../core/uptime.js';
import type { Application } from '../runtime/application.js';
import { readRunSettings, type RunSettings } from '../runtime/settings.js';
import { type LoadExtras, loadProject, nothingToLoad } from './load-project.js';
import { type Project, type ProjectRequest, readProject } from './project.js';
import type { Reloader } from './reloader.js';
import { watchRunLimits } from './run-limits.js';

export interface RunnerOptions {
  readonly request: ProjectRequest;
  readonly extras: LoadExtras;
  readonly watch: boolean;
  /** Called before each load. */
  prepare(project: Project): void;
  /** Called after each load, also with none. */
  report(diagnostics: readonly Diagnostic[]): void;
  limitReached(reason: string, exitCode: number): void;
  /** For a process that does not keep the limits on its own. */
  readonly watchLimits?: typeof watchRunLimits | undefined;
}

/** Keeps an application running the routes that lie on disk. */
export class Runner {
  private reloader: Reloader | undefined;
  private settings: RunSettings | undefined;
  private limited = false;
  private resources: readonly string[] = [];

  constructor(
    private readonly application: Application,
    private readonly options: RunnerOptions,
  ) {}

  /** False if the routes are invalid, and no save can mend that. */
  async start(project = readProject(this.options.request)): Promise<boolean> {
    const { request, watch, extras } = this.options;
    const missing = project.faults.some(({ severity }) => severity === 'error');
    const needsFiles =
      !(watch && project.folders.length > 0) && !project.properties.get('camelts.openApi');
    if (!missing && project.files.length === 0 && needsFiles) {
      this.options.report([...project.faults, nothingToLoad(request.paths)]);
      return false;
    }
    const started = await this.apply(project, extras);
    if (!started && (missing || !watch)) return false;
    if (!started)
      this.application.log.write('warn', 'No routes are running. Save a correction to start them.');
    if (watch || this.settings?.reload) await this.watch(project);
    return true;
  }

  /** False if messages were still under way at the time limit. */
  async stop(): Promise<boolean> {
    const [drained] = await Promise.all([this.application.stop(), this.reloader?.close()]);
    return drained;
  }

  private async watch(project: Project): Promise<void> {
    const { Reloader } = await import('./reloader.js');
    const source = {
      read: (previous: Project) => this.reread(previous),
      apply: (next: Project) => this.reload(next),
    };
    this.reloader = new Reloader(source, this.application.log, project, this.resources);
  }

  private reread(previous: Project): Project {
    const knownRouteFiles = new Set(previous.files.flatMap(({ path }) => path ?? []));
    const project = readProject({ ...this.options.request, knownRouteFiles });
    // A named file that is deleted takes its routes with it, as one in a folder does.
    const faults = project.faults.map((fault) =>
      fault.message.startsWith('No such') ? { ...fault, severity: 'warning' as const } : fault,
    );
    return { ...project, faults };
  }

  private async reload(project: Project): Promise<readonly string[]> {
    const { log, current, stopping } = this.application;
    try {
      if (await this.apply(project, this.options.extras)) return this.resources;
    } catch (thrown) {
      const error = toException(thrown);
      if (!stopping.aborted)
        log.write('error', error.message, {
          error: error instanceof UserError ? undefined : error,
        });
    }
    if (current && !stopping.aborted)
      log.write('warn', 'The change was not applied. The previous routes go on.');
    return this.resources;
  }

  private async apply(project: Project, extras: LoadExtras): Promise<boolean> {
    const { application, options } = this;
    const began = this.settings ? uptime() : 0;
    options.prepare(project);
    const { set, diagnostics, valid } = await loadProject(application, project, extras);
    options.report(diagnostics);
    // After a failed load the running routes' resources still count.
    this.resources = [
      ...new Set([...(valid ? [] : this.resources), ...(set?.load.resourcePaths ?? [])]),
    ];
    if (!set) return false;

    const settings = readRunSettings(set.scope);
    if (!this.limited) {
      (options.watchLimits ?? watchRunLimits)(settings, application.exchanges, (reason) => {
        options.limitReached(reason, this.settings ? settings.durationExitCode : 1);
      });
    }
    this.limited = true;
    if (!valid) return false;
    const verb = this.settings ? 'Reloaded' : 'Started';
    await application.activate(set);
    this.settings = settings;
    for (const { id, endpoint, stopped, at } of verb === 'Started' ? application.routes() : []) {
      application.log.write(
        'info',
        `Route ${id} ${stopped ? 'is stopped; it would take' : 'takes'} messages from ${endpoint}`,
        { at },
      );
    }
    application.log.write(
      'info',
      `${verb} ${set.routes.length} route(s) in ${Math.round(uptime() - began)} ms`,
    );
    return true;
  }
}
