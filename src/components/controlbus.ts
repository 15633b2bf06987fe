import * as z from 'zod';
import { sleep } from '../core/awaitable.js';
import { defineComponent } from '../core/definitions.js';
import type { Exchange } from '../core/exchange.js';
import { duration } from '../core/options.js';
import { LoadError } from '../core/problems.js';
import { didYouMean } from '../core/suggest.js';
import { noteUnshared } from '../state/unshared.js';
import { detachedCopy } from '../support/copies.js';
import { camelLevel, toLogLevel } from '../support/logging/levels.js';

export const controlbus = defineComponent({
  name: 'controlbus',
  summary: 'Starts or stops a route, or tells its status.',
  example: '- to: controlbus:route?routeId=current&action=status',
  path: 'command:language',
  options: z
    .object({
      command: z.enum(['route', 'language']).describe('Only `route` is supported.'),
      language: z
        .string()
        .optional()
        .describe('Not supported: a message is never run as a script.'),
      routeId: z.string().optional().describe('The route, or `current`.'),
      action: z
        .enum(['start', 'stop', 'fail', 'suspend', 'resume', 'restart', 'status', 'stats'])
        .optional()
        .describe('What to do. `status` makes the body Started, Stopped or Suspended.'),
      async: z.boolean().default(false).describe('Goes on without waiting for the action.'),
      restartDelay: duration().default(1000).describe('The pause within a restart.'),
      loggingLevel: camelLevel().default('INFO').describe('The level at which actions are logged.'),
    })
    .meta({ tuning: ['lazyStartProducer'] }),

  producer(options, endpoint) {
    const { action, routeId } = options;
    if (options.command === 'language')
      throw new LoadError(
        'unsupported',
        'controlbus:language would run a message as a script. Use controlbus:route.',
      );
    if (action === 'stats')
      throw new LoadError(
        'unsupported',
        'The action stats reads JMX, which camelts does not have.',
        {
          option: 'action',
        },
      );
    if (action === undefined || routeId === undefined)
      throw new LoadError('missing-option', 'controlbus:route needs "routeId" and "action".');
    if (action !== 'status')
      noteUnshared(endpoint, `controlbus would ${action} the route in one process only.`);
    const { application, log } = endpoint;
    const level = toLogLevel(options.loggingLevel);
    const { suspended } = endpoint.shared('suspended routes', () => ({
      suspended: new Set<string>(),
    }));

    async function perform(exchange: Exchange, id: string): Promise<void> {
      const routes = application.routes();
      const route = routes.find((candidate) => candidate.id === id);
      if (!route) {
        const hint = didYouMean(
          id,
          routes.map((known) => known.id),
        );
        log.write('warn', `ControlBus cannot ${action} "${id}": no route has this id.${hint}`, {
          exchange,
        });
        return;
      }
      if (action === 'status')
        exchange.body = !route.stopped ? 'Started' : suspended.has(id) ? 'Suspended' : 'Stopped';
      else await change(id);
      if (level) log.write(level, `ControlBus task done [${action} route ${id}]`, { exchange });
    }

    async function change(id: string): Promise<void> {
      if (action === 'suspend') suspended.add(id);
      else suspended.delete(id);
      if (action !== 'start' && action !== 'resume') await application.stopRoute(id);
      if (action === 'restart') await sleep(options.restartDelay, application.stopping);
      const starts = action === 'start' || action === 'resume' || action === 'restart';
      if (starts && !application.stopping.aborted) await application.startRoute(id);
    }

    return (exchange) => {
      const id = routeId === 'current' ? (exchange.fromRoute ?? endpoint.info).id : routeId;
      // A route stops only when its messages have ended, so one of them cannot wait for that.
      const stopsOwnRoute =
        id === exchange.fromRoute?.id && !/^(status|start|resume)$/.test(action);
      if (!options.async && !stopsOwnRoute) return perform(exchange, id);
      void endpoint.runDetached(detachedCopy(exchange), (copy) => perform(copy, id));
      return undefined;
    };
  },
});
