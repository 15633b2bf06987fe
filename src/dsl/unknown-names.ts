import type { DiagnosticCode } from '../core/problems.js';
import type { Position } from '../core/source.js';
import { didYouMean, looseName } from '../core/suggest.js';
import camelNames from './camel-names.json' with { type: 'json' };

/** What is being read, for messages and for looking its options up in Camel's catalogue. */
export interface Subject {
  readonly name: string;
  readonly section?: 'models' | 'components';
}

export interface UnknownName {
  readonly kind: 'element' | 'step' | 'component' | 'language' | 'format' | 'option';
  readonly name: string;
  readonly at: Position;
  /** What camelts would have taken here. */
  readonly candidates: readonly string[];
  /** For an option: whose it is, and what else may stand among its options. */
  readonly owner?: Subject;
  readonly inline?: 'language' | 'format' | undefined;
}

const NOUNS = {
  element: 'a top-level element',
  step: 'a step',
  component: 'a component',
  language: 'a language',
  format: 'a data format',
} as const;

/** Options of earlier releases of Camel 4, which its catalogue no longer lists. */
const EARLIER_OPTIONS = new Map([['transform', 'fromType toType']]);

// Each list is one string of names, which keeps the generated file small.
function lists(names: string | undefined, name: string): boolean {
  return names !== undefined && looseName(` ${names} `).includes(` ${looseName(name)} `);
}

/** Tells a name that Camel has and camelts lacks from a mistake. */
export function explainUnknown(unknown: UnknownName): [DiagnosticCode, string] {
  const { kind, name, candidates, owner, inline } = unknown;
  const suggestion = didYouMean(name, candidates);
  const misspelt = candidates.some((candidate) => looseName(candidate) === looseName(name));
  const unsupported = (what: string): [DiagnosticCode, string] => [
    'unsupported',
    `"${name}" is ${what} in Camel, but camelts does not support it yet.`,
  ];
  if (kind !== 'option') {
    if (!misspelt && lists(camelNames[kind], name)) return unsupported(NOUNS[kind]);
    if (!misspelt && kind === 'step' && lists(camelNames.component, name))
      return unsupported(NOUNS.component);
    const hint = suggestion || didYouMean(name, camelNames[kind].split(' '));
    return [`unknown-${kind}`, `"${name}" is not ${NOUNS[kind]}.${hint}`];
  }
  const what = `an option of ${owner?.name ?? 'this'}`;
  const options: Partial<Record<string, string>> = owner?.section ? camelNames[owner.section] : {};
  if (!misspelt && inline && lists(camelNames[inline], name)) return unsupported(NOUNS[inline]);
  if (!misspelt && owner && lists(options[owner.name], name)) return unsupported(what);
  if (owner?.section === 'models' && lists(EARLIER_OPTIONS.get(owner.name), name))
    return unsupported(what);
  if (inline === 'format')
    return ['unknown-format', `"${name}" is not a data format.${suggestion}`];
  return ['unknown-option', `"${name}" is not ${what}.${suggestion}`];
}
