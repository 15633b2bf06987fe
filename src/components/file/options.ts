import * as z from 'zod';
import { commaList, condition, duration, flag, template } from '../../core/options.js';
import { camelLevel } from '../../support/logging/levels.js';
import { SCHEDULED_POLL_TUNING, scheduledPollOptions } from '../../support/polling/options.js';

const permissions = (summary: string): z.ZodOptional<z.ZodString> =>
  z
    .string()
    .regex(/^\d?[0-7]{3}$/, 'must be three octal digits, such as 640')
    .optional()
    .describe(summary);

const common = {
  fileName: template()
    .optional()
    .describe('The name to write, which beats the header CamelFileName; or the only name to read.'),
  charset: z.string().optional().describe('The character set of the files.'),
  doneFileName: z
    .string()
    .min(1)
    .optional()
    .describe(
      'An empty file that says a file is complete; may hold ${file:name} or ${file:name.noext}.',
    ),
  autoCreate: flag(true, 'Creates missing folders.'),
  jailStartingDirectory: flag(
    true,
    "Refuses names and links that lead out of the endpoint's folder.",
  ),
};

const selecting = {
  recursive: flag(false, 'Reads subfolders too.'),
  minDepth: z.int().default(0).describe("The first level to read; 1 is the endpoint's folder."),
  maxDepth: z.int().min(1).optional().describe('The last level to read.'),
  include: z
    .string()
    .optional()
    .describe('A regular expression for the names to read, in any case.'),
  exclude: z.string().optional().describe('A regular expression for the names to leave.'),
  includeExt: commaList().optional().describe('The extensions to read.'),
  excludeExt: commaList().optional().describe('The extensions to leave.'),
  antInclude: commaList().optional().describe('Patterns such as **/*.csv for the paths to read.'),
  antExclude: commaList().optional().describe('Patterns for the paths to leave.'),
  antFilterCaseSensitive: flag(true, 'Whether those patterns mind letter case.'),
  includeHiddenFiles: flag(false, 'Reads files whose names start with a dot.'),
  includeHiddenDirs: flag(false, 'Reads folders whose names start with a dot.'),
  filter: z
    .string()
    .optional()
    .describe('A bean whose accept(file) says which files and folders to read.'),
  filterFile: condition().optional().describe('Reads only the files for which this holds.'),
  filterDirectory: condition().optional().describe('Reads only the folders for which this holds.'),
  preSort: z
    .enum(['true', 'false', 'name', '-name', 'modified', '-modified', 'size', '-size'])
    .default('false')
    .describe("Sorts each folder's entries before they are filtered and counted; - reverses."),
  sortBy: z
    .string()
    .optional()
    .describe('The order of the files, such as reverse:file:modified;ignoreCase:file:name.'),
  shuffle: flag(false, 'Reads the files in random order.'),
  maxMessagesPerPoll: z.int().default(0).describe('The most files in one poll; 0 is no limit.'),
  eagerMaxMessagesPerPoll: flag(true, 'Applies that limit before sorting instead of after.'),
  directoryMustExist: flag(false, 'A poll fails while the folder is missing.'),
};

const acknowledging = {
  move: template().optional().describe('Where a file goes after success. The default is .camel.'),
  moveFailed: template().optional().describe('Where it goes after a failure, instead of a retry.'),
  preMove: template().optional().describe('Where it goes before its route starts.'),
  delete: flag(false, 'Deletes a file after success.'),
  noop: flag(false, 'Leaves files where they are, and reads each once.'),
  idempotent: z
    .boolean()
    .optional()
    .describe('Skips files that were read before; noop implies it.'),
  idempotentEager: flag(true, 'Also skips a file while another with its key is in progress.'),
  idempotentRepository: z
    .string()
    .optional()
    .describe('The bean that remembers files; by default the state store does.'),
  inProgressRepository: z
    .string()
    .optional()
    .describe(
      'The bean that knows which files are being worked on; by default the state store does.',
    ),
  idempotentKey: template()
    .optional()
    .describe('What makes two files the same; by default the path.'),
};

const locking = {
  readLock: z
    .enum([
      ...(['none', 'markerFile', 'fileLock', 'rename', 'changed'] as const),
      ...(['idempotent', 'idempotent-changed', 'idempotent-rename'] as const),
    ])
    .default('none')
    .describe('How to make sure that a file is complete, and that no other process takes it.'),
  readLockCheckInterval: duration()
    .min(1)
    .optional()
    .describe(
      'For changed: how long a file must stay the same. The default is 1s, and 5s on a server.',
    ),
  readLockTimeout: duration()
    .default(10_000)
    .describe('For changed: how long a poll waits for a file to settle; 0 is no limit.'),
  readLockMinAge: duration()
    .default(0)
    .describe('For changed: takes files of this age, without a wait.'),
  readLockMinLength: z.int().default(1).describe('For changed: the smallest size to take.'),
  readLockMarkerFile: flag(
    true,
    'Claims a file with NAME.camelLock for changed, rename and preMove.',
  ),
  readLockDeleteOrphanLockFiles: flag(true, 'Removes, at start, marker files that name no owner.'),
  readLockRemoveOnCommit: flag(false, "For idempotent: forgets a file's key after success."),
  readLockRemoveOnRollback: flag(true, "For idempotent: forgets a file's key after a failure."),
  readLockLoggingLevel: camelLevel()
    .default('DEBUG')
    .describe('The level for files that are locked.'),
};

const writing = {
  fileExist: z
    .enum(['Override', 'Append', 'Fail', 'Ignore', 'Move', 'TryRename'])
    .default('Override')
    .describe('What to do if the file exists.'),
  moveExisting: template().optional().describe('For Move: where the existing file goes.'),
  eagerDeleteTargetFile: flag(true, 'For Move: replaces a file that is there, instead of failing.'),
  tempPrefix: z.string().optional().describe('Writes under this prefix, then renames.'),
  tempFileName: template().optional().describe('Writes under this name, then renames.'),
  flatten: flag(false, 'Drops the folders from the name.'),
  allowNullBody: flag(false, 'Writes an empty file for a message with no body.'),
  appendChars: z.string().optional().describe('Text to write after the body, such as \\n.'),
  chmod: permissions('The permissions of the file.'),
  chmodDirectory: permissions('The permissions of the folders that it creates.'),
  keepLastModified: flag(false, 'Gives the file the time in the header CamelFileLastModified.'),
  checksumFileAlgorithm: z
    .string()
    .optional()
    .describe('Puts a checksum, such as MD5 or SHA-256, in the header CamelFileChecksum.'),
  checksumWriteFile: flag(true, 'Also writes that checksum to NAME.ALGORITHM.'),
};

/** What file, sftp, ftp and ftps share. */
export const fileOptions = {
  ...common,
  ...selecting,
  ...acknowledging,
  ...locking,
  ...writing,
  ...scheduledPollOptions,
};

export const FILE_TUNING = [
  ...SCHEDULED_POLL_TUNING,
  ...['bufferSize', 'synchronous', 'lazyStartProducer', 'autoCreateStepwise', 'browseLimit'],
  ...['localWorkDirectory', 'readLockIdempotentReleaseDelay', 'readLockIdempotentReleaseAsync'],
  ...['readLockIdempotentReleaseAsyncPoolSize', 'readLockIdempotentReleaseExecutorService'],
];

export type FileOptions = z.output<z.ZodObject<typeof fileOptions>> & {
  /** Only servers have these. */
  readonly useList?: boolean;
  readonly download?: boolean;
  readonly ignoreFileNotFoundOrPermissionError?: boolean;
  /** Only local folders have this. */
  readonly probeContentType?: boolean;
};
