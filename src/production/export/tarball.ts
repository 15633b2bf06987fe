import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { packageInfo } from '../../runtime/package-info.js';

const BLOCK = 512;
const LONGEST_NAME = 100;
/** Not needed to run: V8's cache, which fits one machine, and the type declarations. */
const LEFT_OUT = /\.cache(\.\d+)?$|^dist\/types\//;

/** A ustar entry with no time and no owner, so that one build always gives the same bytes. */
function entry(name: string, content: Buffer): Buffer[] {
  if (name.length > LONGEST_NAME) throw new Error(`The name ${name} is too long for a tarball.`);
  const header = Buffer.alloc(BLOCK);
  const octal = (value: number, offset: number, width: number): void =>
    void header.write(value.toString(8).padStart(width - 1, '0'), offset);
  header.write(name);
  octal(name.startsWith('package/bin/') ? 0o755 : 0o644, 100, 8);
  octal(0, 108, 8);
  octal(0, 116, 8);
  octal(content.length, 124, 12);
  octal(0, 136, 12);
  header.write('        0', 148);
  header.write('ustar\u000000', 257);
  octal(
    header.reduce((sum, byte) => sum + byte),
    148,
    8,
  );
  return [header, content, Buffer.alloc((BLOCK - (content.length % BLOCK)) % BLOCK)];
}

/** The running camelts as `npm pack` would give it, without the scripts that would rebuild it. */
export function ownTarball(): Buffer {
  const { root, ...manifest } = packageInfo();
  const names = ['bin', 'dist', 'src/console/page']
    .flatMap((folder) =>
      fs
        .readdirSync(path.join(root, folder), { recursive: true, encoding: 'utf8' })
        .map((name) => `${folder}/${name.replaceAll(path.sep, '/')}`),
    )
    .concat(fs.readdirSync(root).filter((name) => /^(LICEN[CS]E|NOTICE)/.test(name)))
    .filter((name) => !LEFT_OUT.test(name) && fs.statSync(path.join(root, name)).isFile())
    .sort();
  const trimmed = JSON.stringify({ ...manifest, scripts: undefined }, null, 2);
  return gzipSync(
    Buffer.concat([
      ...entry('package/package.json', Buffer.from(trimmed)),
      ...names.flatMap((name) => entry(`package/${name}`, fs.readFileSync(path.join(root, name)))),
      Buffer.alloc(2 * BLOCK),
    ]),
  );
}
