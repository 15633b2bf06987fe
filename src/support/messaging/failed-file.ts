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

  return async ({ topic, payload, headers }, failure) => {
    const name = path.join(folder, `${encodeURIComponent(info.id)}.jsonl`);
    const line = JSON.stringify({
      version: 1,
      time: new Date().toISOString(),
      topic,
      error: log.mask(failure.message),
      headers,
      ...(isUtf8(payload) ? { body: payload.toString() } : { base64: payload.toString('base64') }),
    });
    await fs.mkdir(folder, { recursive: true });
    const file = await fs.open(name, 'a', 0o600);
    try {
      if ((await file.stat()).size + line.length > limit)
        throw new Error(
          `${name} is full (${failedFileSize.key}), so a failed message has no place`,
        );
      await file.write(`${line}\n`);
      await file.datasync();
    } finally {
      await file.close();
    }
    log.write('warn', `A failed message from ${topic} is kept in ${name}.`, { at: info.at });
    return undefined;
  };
}
