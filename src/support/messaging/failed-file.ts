import { isUtf8 } from 'node:buffer';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { EndpointContext } from '../../core/context.js';
import { failedFileSize, failedFolder } from './settings.js';

export interface FailedMessage {
  readonly topic: string;
  readonly payload: Buffer;
  readonly headers?: Readonly<Record<string, unknown>> | undefined;
}

/** For brokers with no dead letters: appends a failed message to its route's file, one JSON line each. */
export function failedFile(
  endpoint: EndpointContext,
): (message: FailedMessage, failure: Error) => Promise<undefined> {
  const { log, info, application } = endpoint;
  const folder = path.resolve(application.folder, endpoint.setting(failedFolder));
  const limit = endpoint.setting(failedFileSize);

  let lines: string[] = [];
  let next: Promise<undefined> | undefined;
  let writing = Promise.resolve(undefined);

  async function write(): Promise<undefined> {
    const name = path.join(folder, `${encodeURIComponent(info.id)}.jsonl`);
    const batch = lines;
    lines = [];
    next = undefined;
    const text = batch.join('');
    await fs.mkdir(folder, { recursive: true });
    const file = await fs.open(name, 'a', 0o600);
    try {
      if ((await file.stat()).size + Buffer.byteLength(text) > limit)
        throw new Error(
          `${name} is full (${failedFileSize.key}), so a failed message has no place`,
        );
      await file.appendFile(text);
      await file.datasync();
    } finally {
      await file.close();
    }
    const count = batch.length === 1 ? 'a message' : `${batch.length} messages`;
    log.write('warn', `Route ${info.id} put ${count} aside in ${name}.`, { at: info.at });
  }

  return ({ topic, payload, headers }, failure) => {
    const record = {
      version: 1,
      time: new Date().toISOString(),
      topic,
      error: log.mask(failure.message),
      headers,
      ...(isUtf8(payload) ? { body: payload.toString() } : { base64: payload.toString('base64') }),
    };
    lines.push(`${JSON.stringify(record)}\n`);
    // What comes during one write shares the next.
    return (next ??= writing = writing.then(write, write));
  };
}
