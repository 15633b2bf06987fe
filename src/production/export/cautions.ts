import path from 'node:path';
import type { Diagnostic, Severity } from '../../core/problems.js';
import { type Position, SourceFile } from '../../core/source.js';
import type { CompiledRoute } from '../../runtime/compile-route.js';
import type { RouteSet } from '../../runtime/loader.js';
import { stateLocation } from '../../state/settings.js';
import { serverHost } from '../../support/http/settings.js';
import { managementHost } from '../settings.js';
import type { Item } from './contents.js';

/** The routes that every replica would run in full. */
export const unspread = ({ routes }: RouteSet): CompiledRoute[] =>
  routes.filter(
    ({ consumer, info }) =>
      !consumer.internal &&
      !consumer.spreads &&
      consumer.port === undefined &&
      !info.endpoint.startsWith('master:'),
  );

/** What works on one machine, and would go otherwise in a cluster. */
export function cautions(set: RouteSet, items: readonly Item[], replicas: number): Diagnostic[] {
  const { scope, routes } = set;
  const found: Diagnostic[] = [];
  const nowhere = { file: new SourceFile('properties', ''), offset: 0, length: 0 };
  const add = (message: string, at: Position = nowhere, severity: Severity = 'warning'): void =>
    void found.push({ severity, code: 'suspicious', message, at });

  if (scope.setting(stateLocation).startsWith('sqlite')) {
    const message = 'An SQLite file is lost with its pod, and other replicas do not see it.';
    add(
      `${message} Set --state to postgres://... or redis://...`,
      nowhere,
      replicas > 1 ? 'error' : 'warning',
    );
  }
  for (const { key } of [serverHost, managementHost])
    if (/^(localhost$|127\.|::1$)/.test(scope.property(key) ?? ''))
      add(`${key} is a loopback address, which probes and callers cannot reach in a pod.`);
  for (const { info, model } of replicas > 1 ? unspread(set) : [])
    if (!/^(file|s?ftps?):/.test(info.endpoint) || scope.setting(stateLocation) === 'memory')
      add(
        'Every replica will run this consumer. To run it once, put master:NAME: before it and set --state.',
        model.from.at,
      );
  for (const { info, model } of routes)
    if (/^(master:[^:]+:)?file(-watch)?:/.test(info.endpoint))
      add('This folder lies in the pod. Add a volume for it to the Deployment.', model.from.at);

  const texts = [...new Set(routes.map(({ info }) => info.at.file))];
  for (const file of texts)
    for (const { index: offset, 0: option } of file.text.matchAll(/privateKeyFile|knownHostsFile/g))
      add('This file is opened only by a run. Make sure that --include names it.', {
        file,
        offset,
        length: option.length,
      });
  for (const { source } of items)
    for (const file of texts) {
      const offset = file.text.indexOf(source.replaceAll(path.sep, '/'));
      if (offset >= 0 && !/[\w.]/.test(file.text[offset - 1] ?? ''))
        add(
          'This path is absolute, and will not exist in the image. Make it relative.',
          { file, offset, length: source.length },
          'error',
        );
    }
  return found;
}
