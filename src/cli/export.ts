import path from 'node:path';
import { type Command, InvalidArgumentError } from 'commander';
import { LoadError, UserError } from '../core/problems.js';
import { exportProject } from '../production/export/index.js';
import { secretCommand } from '../production/export/project-files.js';
import { paletteFor, printLine, withCodeFrame } from './diagnostics.js';
import {
  addToList,
  loadExtras,
  type ProjectFlags,
  projectRequest,
  settingFlag,
  wholeNumber,
  withProjectFlags,
} from './project-flags.js';

interface ExportFlags extends ProjectFlags {
  readonly dir: string;
  readonly name?: string;
  readonly image?: string;
  readonly replicas: number;
  readonly include?: readonly string[];
  readonly package?: readonly string[];
  readonly allowSecrets?: boolean;
}

const KUBERNETES_NAME = /^[a-z]([a-z\d-]{0,61}[a-z\d])?$/;

function kubernetesName(text: string): string {
  if (KUBERNETES_NAME.test(text)) return text;
  throw new InvalidArgumentError('Use up to 63 small letters, digits and dashes, a letter first.');
}

function nameFor(dir: string): string {
  const words =
    path
      .basename(dir)
      .toLowerCase()
      .match(/[a-z\d]+/g) ?? [];
  return KUBERNETES_NAME.test(words.join('-')) ? words.join('-') : 'routes';
}

export function addExport(program: Command): void {
  const command = withProjectFlags(program.command('export'))
    .description('Write a project with a Dockerfile and Kubernetes manifests')
    .requiredOption('--dir <folder>', 'where to write it')
    .option('--name <name>', "of the Kubernetes objects (default: the folder's)", kubernetesName)
    .option('--image <image>', 'the image that the Deployment runs (default: NAME:1.0.0)')
    .option('--replicas <count>', 'how many pods to run', wholeNumber(), 1)
    .addOption(
      settingFlag('--workers <count>', 'camelts.workers', 'processes in each pod').argParser(
        wholeNumber(256),
      ),
    )
    .addOption(
      settingFlag(
        '--port <number>',
        'camel.server.port',
        'the HTTP port (default: 8080)',
      ).argParser(wholeNumber(65_535)),
    )
    .addOption(settingFlag('--state <store>', 'camelts.state', 'postgres://... or redis://...'))
    .option('--include <paths>', 'more files and folders, which routes read as they run', addToList)
    .option('--package <names>', 'more packages, for endpoints that messages name', addToList)
    .option('--allow-secrets', 'copy route files even if secrets are written in them')
    .addHelpText('after', '\nExample:\n  camelts export orders.yaml --dir deploy --replicas 3')
    .setOptionValue('profile', 'prod')
    .action(runExport);
  const profile = command.options.find(({ long }) => long === '--profile');
  if (profile) profile.description = 'also take application-<name>.properties (default: prod)';
}

async function runExport(files: string[], flags: ExportFlags, command: Command): Promise<void> {
  const dir = path.resolve(flags.dir);
  const name = flags.name ?? nameFor(dir);
  const { diagnostics, log, plan } = await exportProject({
    request: projectRequest(files, command),
    dir,
    name,
    image: flags.image ?? `${name}:1.0.0`,
    replicas: flags.replicas,
    pluginFiles: loadExtras(flags).pluginFiles ?? [],
    included: (flags.include ?? []).map((place) => path.resolve(place)),
    packages: flags.package ?? [],
    allowSecrets: flags.allowSecrets === true,
    tell: printLine,
  }).catch((error: unknown) => {
    throw error instanceof LoadError ? new UserError(error.message) : error;
  });
  const palette = paletteFor(process.stdout);
  for (const diagnostic of diagnostics) {
    const shown = withCodeFrame(diagnostic, log, palette);
    // The masker may not know what only looks like a secret, so its line is not shown.
    printLine(diagnostic.code === 'inline-secret' ? (shown.split('\n', 1)[0] ?? '') : `${shown}\n`);
  }
  if (!plan) throw new UserError('Nothing was exported.');
  printLine(
    `Exported ${name} to ${flags.dir}, with the profile ${flags.profile}. Its README.md says how to run it.`,
  );
  const secret = secretCommand(plan);
  if (secret) printLine(`Secrets were left out. Before you deploy, run:\n${secret}`);
}
