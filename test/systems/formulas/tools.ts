import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { temporaryFolder, writeFiles } from '../../support/routes.js';

const KEY_OPTIONS = { rsa: ['rsa:2048'], ec: ['ec', '-pkeyopt', 'ec_paramgen_curve:P-256'] };

/** A folder with a new key.pem, cert.pem and public.pem, and a way to run tools in it. */
export function workshop(type = 'rsa') {
  const cwd = temporaryFolder();
  /** The command's words have spaces between them. Gives its output, or throws. */
  function run(command, input = '', files = {}) {
    writeFiles(cwd, files);
    const [program, ...args] = command.split(' ');
    return execFileSync(program, args, { cwd, input, stdio: 'pipe' });
  }
  run(
    `openssl req -x509 -newkey ${KEY_OPTIONS[type].join(' ')} -nodes -subj /C=NL/O=Example/CN=Test -keyout key.pem -out cert.pem`,
  );
  run('openssl pkey -in key.pem -pubout -out public.pem');
  const read = (name) => fs.readFileSync(path.join(cwd, name), 'utf8');
  return { run, key: read('key.pem'), cert: read('cert.pem'), publicKey: read('public.pem') };
}
