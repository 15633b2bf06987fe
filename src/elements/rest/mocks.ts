import { readFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import type { Context } from '../../core/context.js';
import type { Exchange } from '../../core/exchange.js';
import type { Processor } from '../../core/processor.js';
import type { Operation } from '../../support/http/rest/contract.js';
import type { Located } from '../../support/http/rest/contract-file.js';
import { headerText } from '../../support/http/wire-headers.js';

/** Answers an operation that has no route: with a file named by the path, else the contract's example. */
export function mockAnswer(operation: Operation, pattern: string, context: Context): Processor {
  const folder = resolve(
    context.application.folder,
    pattern.replace(/^(classpath|file):|\/?\*.*$/g, ''),
  );
  const [code = '', content] =
    [...operation.responses].find(([status]) => status.startsWith('2')) ?? [];
  const kinds = [...(content ?? [])];
  const [type = 'application/json', media] =
    kinds.find(([name]) => name.includes('json')) ?? kinds[0] ?? [];
  const example = media && exampleOf(media);
  const isText = typeof example === 'string' && !type.includes('json');
  const written =
    example === undefined ? undefined : Buffer.from(isText ? example : JSON.stringify(example));
  const depth = operation.path.split('/').filter(Boolean).length;
  return (exchange) => {
    const body =
      fileFor(exchange, folder, depth, type.includes('xml') ? '.xml' : '.json') ?? written;
    exchange.body = body ?? null;
    exchange.headers.set('CamelHttpResponseCode', body ? Number(code) || 200 : 204);
    if (body) exchange.headers.set('Content-Type', type);
  };
}

function exampleOf(media: Located): unknown {
  const [[, first] = []] = media.get('examples').entries();
  const schema = media.get('schema').resolved();
  return (
    media.get('example').value ??
    first?.resolved().get('value').value ??
    schema.get('example').value
  );
}

function fileFor(
  exchange: Exchange,
  folder: string,
  depth: number,
  extension: string,
): Buffer | undefined {
  const segments = (headerText(exchange, 'camelhttppath') ?? '').split('/').filter(Boolean);
  const file = join(folder, ...segments.slice(segments.length - depth)) + extension;
  try {
    return file.startsWith(folder + sep) ? readFileSync(file) : undefined;
  } catch {
    return undefined;
  }
}
