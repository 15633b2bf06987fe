import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const LONGEST_INSTALL_MS = 10 * 60_000;

/** Flags beat every npm configuration, which still supplies the registry, proxy and credentials. */
const FLAGS = [
  '--ignore-scripts',
  '--global=false',
  '--dry-run=false',
  '--package-lock-only=false',
  '--include=optional',
  // npm would add peers at any version; those that are needed are pinned in the bundle.
  '--legacy-peer-deps',
  '--no-bin-links',
  '--no-audit',
  '--no-fund',
  '--no-update-notifier',
  '--loglevel=error',
];

/** The npm that came with this Node. On Windows the `npm` command is a batch file, which needs a shell. */
function npmCommand(): [string, ...string[]] {
  const script = ['../lib/node_modules', 'node_modules']
    .map((folder) => path.join(path.dirname(process.execPath), folder, 'npm/bin/npm-cli.js'))
    .find((file) => fs.existsSync(file));
  return script ? [process.execPath, script] : ['npm'];
}

function reasonIn(output: string): string {
  const lines = output.split('\n').map((line) => line.replace(/^npm (error|ERR!) ?/, '').trim());
  return lines
    .filter((line) => line !== '' && !/^(code|errno|syscall) |log of this run/.test(line))
    .slice(0, 2)
    .join(' ');
}

/** Installs what the folder's package.json names. */
export function npmInstall(folder: string, signal: AbortSignal): Promise<void> {
  const [command, ...start] = npmCommand();
  const args = [...start, 'install', `--prefix=${folder}`, ...FLAGS];
  return new Promise((resolve, reject) => {
    execFile(
      command,
      args,
      {
        cwd: folder,
        signal,
        timeout: LONGEST_INSTALL_MS,
        killSignal: 'SIGKILL',
        windowsHide: true,
      },
      (error, _output, errors) => {
        if (!error) resolve();
        else if (error.code === 'ENOENT') reject(new Error('npm was not found.'));
        else
          reject(
            new Error(
              error.killed
                ? 'npm did not finish in ten minutes.'
                : reasonIn(errors) || error.message,
            ),
          );
      },
    );
  });
}
