import fs from 'node:fs';
import { resolve } from 'node:path';
import * as z from 'zod';
import type { EndpointContext } from '../../core/context.js';
import { defineComponent } from '../../core/definitions.js';
import { LoadError, UserError } from '../../core/problems.js';
import { percentDecode } from '../../core/uri.js';
import { bodyLimits } from '../../support/bodies/limits.js';
import { fileConsumer, filePoller } from './consumer.js';
import { Folder, tidyPath } from './folder.js';
import { localFailure } from './local-failure.js';
import { LocalFiles } from './local.js';
import { FILE_TUNING, fileOptions } from './options.js';
import { fileProducer } from './producer.js';

const options = z
  .object({
    directoryName: z.string().min(1).describe('The folder.'),
    ...fileOptions,
    startingDirectoryMustExist: z
      .boolean()
      .default(false)
      .describe('With autoCreate=false: refuses to start if the folder is missing.'),
    startingDirectoryMustHaveAccess: z
      .boolean()
      .default(false)
      .describe('Refuses to start unless the folder can be read and written.'),
    probeContentType: z
      .boolean()
      .default(false)
      .describe("Sets CamelFileContentType from the file's extension."),
    forceWrites: z
      .boolean()
      .default(false)
      .describe('Waits until each file is on the disk, so that it survives a power cut.'),
    renameUsingCopy: z
      .boolean()
      .default(false)
      .describe('Moves files to other folders by copying and deleting them.'),
    copyAndDeleteOnRenameFail: z
      .boolean()
      .default(true)
      .describe('Does so when the other folder is on another file system.'),
  })
  .meta({ tuning: FILE_TUNING });

type Options = z.output<typeof options>;

export const file = defineComponent({
  name: 'file',
  summary: 'Reads the files that appear in a folder, or writes the body to a file.',
  example: `- from:
    uri: file:inbox?includeExt=csv&move=done&moveFailed=failed
    steps:
      - to: file:outbox?fileName=\${file:name.noext}.txt`,
  path: 'directoryName',
  options,
  producer: (options, endpoint) => fileProducer(options, folderOf(options, endpoint), endpoint),
  poller: (options, endpoint) => filePoller(options, folderOf(options, endpoint), endpoint),
  consumer(options, endpoint) {
    const folder = folderOf(options, endpoint);
    return fileConsumer(options, folder, endpoint, () => prepare(options, folder.root));
  },
});

function folderOf(options: Options, endpoint: EndpointContext): Folder {
  if (!endpoint.dynamic && options.directoryName.includes('${')) {
    const message = 'The folder cannot hold an expression. Put it in fileName, or use toD.';
    throw new LoadError('invalid-uri', message, { option: 'directoryName' });
  }
  const written = tidyPath(percentDecode(options.directoryName));
  const root = tidyPath(resolve(endpoint.application.folder, written));
  const files = new LocalFiles(options, bodyLimits(endpoint));
  return new Folder(files, { root, written, jailed: options.jailStartingDirectory });
}

function prepare(options: Options, root: string): void {
  try {
    if (options.autoCreate) fs.mkdirSync(root, { recursive: true });
    if (options.startingDirectoryMustExist) fs.opendirSync(root).closeSync();
    if (options.startingDirectoryMustHaveAccess)
      fs.accessSync(root, fs.constants.R_OK | fs.constants.W_OK);
  } catch (error) {
    throw new UserError((localFailure(`use the folder ${root}`, error) as Error).message);
  }
}
