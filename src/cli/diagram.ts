import fs from 'node:fs';
import path from 'node:path';
import { type Command, Option } from 'commander';
import { type Diagnostic, type DiagnosticCode, UserError } from '../core/problems.js';
import { graphOf } from '../diagram/graph.js';
import { toSvg } from '../diagram/svg.js';
import { toDot, toMermaid } from '../diagram/text-formats.js';
import { checkFiles } from './check.js';
import { headline, paletteFor, withCodeFrame } from './diagnostics.js';
import { withProjectFlags } from './project-flags.js';

const WRITERS = { svg: toSvg, dot: toDot, mermaid: toMermaid };

interface DiagramFlags {
  readonly format?: keyof typeof WRITERS;
  readonly output?: string;
}

const FORMATS_BY_ENDING: Record<string, DiagramFlags['format']> = {
  '.dot': 'dot',
  '.gv': 'dot',
  '.mmd': 'mermaid',
  '.mermaid': 'mermaid',
};

/** These keep routes from running, but leave their shape whole. */
const HARMLESS: readonly DiagnosticCode[] = ['unresolved', 'needs-java', 'missing-package'];

export function addDiagram(program: Command): void {
  withProjectFlags(program.command('diagram'))
    .description('Draw route files as a diagram')
    .addOption(
      new Option(
        '--format <format>',
        "what to write (default: by the output's ending, or svg)",
      ).choices(Object.keys(WRITERS)),
    )
    .option('-o, --output <file>', 'write here instead of to standard output')
    .addHelpText(
      'after',
      '\nExample:\n  camelts diagram orders.yaml --format svg --output orders.svg',
    )
    .action(draw);
}

async function draw(
  files: string[],
  { format, output }: DiagramFlags,
  command: Command,
): Promise<void> {
  const { set, diagnostics, log } = await checkFiles(files, command);
  const chalk = paletteFor(process.stderr);
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const isFatal = ({ code }: Diagnostic): boolean => !HARMLESS.includes(code);
  if (!set || errors.some(isFatal)) {
    for (const error of errors) process.stderr.write(`${withCodeFrame(error, log, chalk)}\n`);
    process.exitCode = 1;
    return;
  }
  for (const error of errors)
    process.stderr.write(`${headline({ ...error, severity: 'warning' }, log, chalk)}\n`);
  const graph = graphOf(set, log);
  if (graph.lanes.length === 0) throw new UserError('These files hold no route to draw.');
  const implied = FORMATS_BY_ENDING[path.extname(output ?? '').toLowerCase()];
  const text = WRITERS[format ?? implied ?? 'svg'](graph);
  if (output === undefined || output === '-') {
    process.stdout.write(text);
    return;
  }
  if (graph.lanes.some(({ boxes }) => boxes[0]?.at.file.path === path.resolve(output)))
    throw new UserError(`${output} is one of the route files. Give the diagram another name.`);
  fs.mkdirSync(path.dirname(output), { recursive: true });
  fs.writeFileSync(output, text);
}
