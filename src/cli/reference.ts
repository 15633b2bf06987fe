import { Argument, type Command } from 'commander';
import { type Entry, entriesOf, type Section, SECTIONS } from '../catalog/entries.js';
import { routeFileSchema } from '../catalog/json-schema.js';
import { UserError } from '../core/problems.js';
import { didYouMean, looseName } from '../core/suggest.js';
import { explainUnknown } from '../dsl/unknown-names.js';
import { SourceFile } from '../core/source.js';
import { BUILT_IN } from '../runtime/plugins/index.js';
import { Registry } from '../runtime/registry.js';
import { paletteFor, printLine } from './diagnostics.js';

const chalk = paletteFor(process.stdout);
const shortName = ({ name }: Entry): string => name.replace(/^.*\./, '');

async function entries(sections: readonly Section[] = SECTIONS): Promise<Entry[]> {
  const registry = new Registry(BUILT_IN);
  return (await Promise.all(sections.map((section) => entriesOf(registry, section)))).flat();
}

function matching<T>(
  items: readonly T[],
  filter: string | undefined,
  textOf: (item: T) => string,
): T[] {
  return items.filter((item) =>
    textOf(item)
      .toLowerCase()
      .includes(filter?.toLowerCase() ?? ''),
  );
}

export function addDoc(program: Command): void {
  program
    .command('doc')
    .description('Show the reference of a step, component, language, format, Kamelet or bean class')
    .argument('<name>')
    .option('--filter <text>', 'only the options that mention this')
    .addHelpText('after', '\nExample:\n  camelts doc file --filter move')
    .action(async (name: string, { filter }: { filter?: string }) => {
      const all = await entries();
      const wanted = looseName(name.replace(/^kamelet:(?=.)|:$/g, ''));
      const found = all.filter((entry) =>
        [entry.name, shortName(entry)].map(looseName).includes(wanted),
      );
      if (found.length === 0) throw new UserError(whyUnknown(name, all));
      printLine(found.map((entry) => page(entry, filter)).join('\n\n'));
    });
}

function whyUnknown(name: string, all: readonly Entry[]): string {
  const at = { file: new SourceFile('', ''), offset: 0, length: 0 };
  const verdicts = (['component', 'step', 'language', 'format'] as const).map((kind) =>
    explainUnknown({ kind, name, at, candidates: [] }),
  );
  const [, gap] = verdicts.find(([code]) => code === 'unsupported') ?? [];
  return (
    gap ??
    `Nothing is named "${name}".${didYouMean(name, all.map(shortName)) || ' "camelts catalog" lists all names.'}`
  );
}

function page(
  { section, name, summary, usage, options, noEffect, example }: Entry,
  filter: string | undefined,
): string {
  const rows = matching(options, filter, (row) => `${row.name} ${row.description}`).map((row) => {
    const byDefault =
      row.byDefault === 'required' ? '; required' : row.byDefault && `; default ${row.byDefault}`;
    return `  ${chalk.cyan(row.name)} ${chalk.dim(`(${row.type}${byDefault})`)}${row.description && `\n      ${row.description}`}`;
  });
  return [
    `${chalk.bold(name)} ${chalk.dim(`(${section.slice(0, -1)})`)}\n${[summary, usage].filter(Boolean).join('\n')}`,
    example?.replace(/^/gm, '  '),
    rows.length > 0 && `${chalk.bold('Options')}\n${rows.join('\n')}`,
    noEffect.length > 0 &&
      filter === undefined &&
      `No effect here, since they tune a JVM: ${noEffect.join(', ')}.`,
  ]
    .filter(Boolean)
    .join('\n\n');
}

export function addCatalog(program: Command): void {
  const singulars = SECTIONS.map((section) => section.slice(0, -1));
  program
    .command('catalog')
    .description('List what camelts has')
    .addArgument(new Argument('[kind]').choices([...SECTIONS, ...singulars]))
    .option('--filter <text>', 'only what mentions this')
    .option('--json', 'print JSON, with the options')
    .addHelpText('after', '\nExample:\n  camelts catalog components --filter mail')
    .action(
      async (kind: string | undefined, { filter, json }: { filter?: string; json?: boolean }) => {
        const sections = SECTIONS.filter((section) => section.startsWith(kind ?? ''));
        const found = matching(
          await entries(sections),
          filter,
          ({ name, summary }) => `${name} ${summary}`,
        );
        const lists = sections.flatMap((section) => {
          const listed = found.filter((entry) => entry.section === section);
          const width = Math.max(...listed.map((entry) => shortName(entry).length));
          const lines = listed.map(
            (entry) => `  ${chalk.cyan(shortName(entry).padEnd(width))}  ${entry.summary}`,
          );
          return lines.length > 0 ? [`${chalk.bold(section)}\n${lines.join('\n')}`] : [];
        });
        printLine(
          json
            ? JSON.stringify(found)
            : lists.join('\n\n') || `Nothing mentions "${filter ?? ''}".`,
        );
      },
    );
}

export function addSchema(program: Command): void {
  program
    .command('schema')
    .description("Print a JSON Schema of route files, for editors' completion")
    .addHelpText(
      'after',
      '\nExample:\n  camelts schema > camelts.schema.json\n\nThen start each route file with:\n  # yaml-language-server: $schema=camelts.schema.json',
    )
    .action(async () => {
      printLine(JSON.stringify(await routeFileSchema(new Registry(BUILT_IN))));
    });
}
