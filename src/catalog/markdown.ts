import type { Entry } from './entries.js';
import type { OptionRow } from './option-rows.js';

export function markdownTable(
  head: readonly string[],
  rows: readonly (readonly string[])[],
): string {
  const escape = (cell: string): string => cell.replaceAll('|', '\\|').replaceAll('\n', ' ');
  return [head, head.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map(escape).join(' | ')} |`)
    .join('\n');
}

export function optionTable(rows: readonly OptionRow[], firstColumn = 'Option'): string {
  const literal = (text: string): string =>
    text === '' || text === 'required' ? text : `\`${text}\``;
  const cells = rows.map(({ name, type, byDefault, description }) => [
    `\`${name}\``,
    type,
    literal(byDefault),
    description.replaceAll('<', '&lt;'),
  ]);
  return markdownTable([firstColumn, 'Type', 'Default', 'Meaning'], cells);
}

/** Entries under headings. One whose options equal an earlier one's refers to it. */
export function markdownOf(entries: readonly Entry[]): string {
  const firstWith = new Map<string, string>();
  const sections = entries.map(({ section, name, summary, usage, options, noEffect, example }) => {
    const table = section === 'kamelets' ? parameterList(options) : optionTable(options);
    const twin = options.length > 3 ? firstWith.get(table) : undefined;
    if (twin === undefined) firstWith.set(table, name);
    const optionsText =
      twin === undefined ? table : `It has the options of [${twin}](#${anchorOf(twin)}).`;
    return [
      `## ${name}`,
      [summary, usage].filter(Boolean).join(' '),
      example && `\`\`\`yaml\n${example}\n\`\`\``,
      options.length > 0 && optionsText,
      noEffect.length > 0 &&
        twin === undefined &&
        `Accepted with a warning, since they only tune a JVM: ${noEffect.join(', ')}.`,
    ].filter(Boolean);
  });
  const index = entries
    .map(({ name }) => `[${name.replace(/^.*\./, '')}](#${anchorOf(name)})`)
    .join(', ');
  return [index, ...sections.flat()].join('\n\n');
}

function parameterList(rows: readonly OptionRow[]): string {
  const described = rows.map(
    ({ name, byDefault }) => `\`${name}\`${byDefault ? ` (${byDefault})` : ''}`,
  );
  return `Parameters: ${described.join(', ')}.`;
}

function anchorOf(name: string): string {
  return name.toLowerCase().replace(/[^\w-]/g, '');
}
