import type { Vocabulary } from '../core/plugins.js';
import type { Diagnostic, DiagnosticCode } from '../core/problems.js';
import type { SourceFile } from '../core/source.js';
import { Problems } from '../dsl/problems.js';
import { routeFileSize } from '../runtime/limits.js';
import { isXml } from '../runtime/route-files.js';
import { Comments } from './comments.js';
import { Moderniser } from './modernise.js';
import { warnOfOwnNames } from './places.js';
import { readXmlFile, readYamlFile } from './read-file.js';
import { WideVocabulary } from './vocabulary.js';
import { writeXml } from './write-xml.js';
import { writeYaml } from './write-yaml.js';

export type RouteFormat = 'yaml' | 'xml';

export interface Transformed {
  /** Absent if there is an error. */
  readonly text: string | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** What the readers refuse under these codes is no fault of the file; the rest can be converted. */
const LEFT_OUT = new Set<DiagnosticCode>(['unsupported', 'needs-java', 'unresolved', 'no-effect']);

/** Rewrites a route file in one of the DSLs, in today's spelling. */
export async function transformRoutes(
  file: SourceFile,
  format: RouteFormat,
  known: Vocabulary,
): Promise<Transformed> {
  const start = { file, offset: 0, length: 0 };
  if (file.text.length > routeFileSize.schema.parse(undefined)) {
    const message = `The file is larger than ${routeFileSize.key} allows.`;
    return {
      text: undefined,
      diagnostics: [{ severity: 'error', code: 'limit', message, at: start }],
    };
  }
  const vocabulary = new WideVocabulary(known);
  await vocabulary.prepare();
  const reading = new Problems();
  const documents = isXml(file)
    ? await readXmlFile(file, { vocabulary, problems: reading })
    : readYamlFile(file, reading);
  const moderniser = new Moderniser(vocabulary, reading);
  const items = documents.flatMap((document) => moderniser.document(document));

  const problems = new Problems();
  for (const { severity, code, message, at } of await reading.list()) {
    if (LEFT_OUT.has(code)) problems.warn(code, withConsequence(message), at);
    else if (code !== 'deprecated') problems.report(severity, code, message, at);
  }
  if (items.length === 0 && problems.errorCount === 0)
    problems.error(
      'invalid-structure',
      'The file holds no route, nor anything else to convert.',
      start,
    );
  if (problems.errorCount > 0) return { text: undefined, diagnostics: await problems.list() };

  warnOfOwnNames(items, problems);

  const write = format === 'xml' ? writeXml : writeYaml;
  const text = write(items, new Comments(file, items), { vocabulary, problems });
  return { text: problems.errorCount > 0 ? undefined : text, diagnostics: await problems.list() };
}

function withConsequence(message: string): string {
  return message.includes('left out') ? message : `Left out: ${message}`;
}
