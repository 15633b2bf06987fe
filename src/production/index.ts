import { sleep } from '../core/awaitable.js';
import { Load } from '../runtime/load.js';
import { settingsScope } from '../runtime/scope.js';
import { openManagement, type Phase } from './observe/management.js';
import { thisProcess } from './observe/subject.js';
import type { Role, Run } from './role.js';
import * as settings from './settings.js';
import { servesMetrics } from './wanted.js';

/** Sets this process up as a worker, a supervisor or an observed run. Undefined after a fault. */
export async function takeRole(run: Run): Promise<Role | undefined> {
  const { application, project, log, assignment } = run;
  log.configure(project.properties);
  const load = new Load(application, true);
  const context = settingsScope(load, project.properties);
  if (assignment) return (await import('./workers/worker.js')).workerRole(run, context, assignment);

  for (const setting of Object.values(settings)) context.setting<unknown>(setting);
  if (load.problems.errorCount > 0) {
    run.report(await load.problems.list());
    return undefined;
  }
  const { engine, subject } =
    context.setting(settings.workerCount) === 1
      ? { engine: undefined, subject: await thisProcess(application, servesMetrics(context)) }
      : (await import('./workers/supervisor.js')).supervisor(run, context);

  let phase: Phase = 'Starting';
  // In a watched run that began with a fault, the routes start at a later save.
  const lacksRoutes = (): boolean => phase === 'Started' && !engine && !application.current;
  await openManagement(context, subject, () => (lacksRoutes() ? 'Starting' : phase));
  const delay = context.setting(settings.shutdownDelay);
  return {
    engine,
    started() {
      if (phase === 'Starting') phase = 'Started';
    },
    leave(signalled) {
      const lingers = signalled && delay > 0 && phase === 'Started';
      phase = 'Stopping';
      return lingers ? sleep(delay) : undefined;
    },
  };
}
