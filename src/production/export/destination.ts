import fs from 'node:fs';
import path from 'node:path';
import { UserError } from '../../core/problems.js';

export type Files = ReadonlyMap<string, string | Buffer>;

/** Lists what an export wrote, so that the next may replace just that. */
const RECORD = '.camelts-export.json';
const FORMAT = 1;

export function writeFiles(folder: string, files: Files): void {
  for (const [name, content] of files) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  }
}

function earlierFiles(folder: string): string[] {
  const file = path.join(folder, RECORD);
  if (!fs.existsSync(file)) return [];
  try {
    const { format, files } = JSON.parse(fs.readFileSync(file, 'utf8')) as {
      format: number;
      files: string[];
    };
    if (format === FORMAT) return files.filter((name) => !name.split(/[\\/]/).includes('..'));
  } catch {
    // Told below, as for another format.
  }
  throw new UserError(`${file} cannot be read. Export into an empty folder.`);
}

/** Replaces an earlier export, and no file that came from elsewhere. */
export function writeExport(folder: string, files: Files): void {
  const earlier = earlierFiles(folder);
  const foreign = [...files.keys()].find(
    (name) => !earlier.includes(name) && fs.existsSync(path.join(folder, name)),
  );
  if (foreign !== undefined)
    throw new UserError(
      `${path.join(folder, foreign)} exists, and is not from an export. Choose another --dir.`,
    );
  for (const name of earlier) fs.rmSync(path.join(folder, name), { force: true });
  const record = `${JSON.stringify({ format: FORMAT, files: [...files.keys()].sort() }, null, 2)}\n`;
  writeFiles(folder, new Map([[RECORD, record], ...files]));
}
