import { decodeSavedText } from '../../core/charsets.js';
import type { Diagnostic } from '../../core/problems.js';
import { SourceFile } from '../../core/source.js';
import { uriPasswords } from '../../logging/mask/shapes.js';
import { type Item, PRIVATE_KEY } from './contents.js';
import type { Survey } from './survey.js';

/** `{{name}}` and `{{env:NAME}}`, but not with a default, which may itself be the secret. */
const REFERENCE = /\{\{\??(?:(?:env|sys|secret|configmap):)?[^:{}]*\}\}/g;
const EXPRESSION = /\$(?:simple)?\{[^{}]*\}/g;
const SWITCH = /^(?:true|false|null|none|enabled|disabled|)$/i;
const CREDENTIALS = /\b(?:Bearer|Basic) [\w+/.=~-]{12,}/;
/** A header or property named on one line, whose constant follows. */
const NAMED_CONSTANT =
  /\b(?:name|key)["']?\s*[:=]\s*["']?([\w.-]+)["']?[\s,>]*(?:expression:\s*)?<?(?:constant|value)\b["']?\s*[:=>]\s*(?:expression:\s*)?["']?[^\s"'{<$]/g;
const WORD_CHARACTER = /[\w.-]/;
const LARGEST_SEARCHED = 8 * 1024 * 1024;

/** Blanks of the same length, so that places stay as they are. */
const without = (text: string, marks: RegExp): string =>
  text.replace(marks, (found) => ' '.repeat(found.length));

export const variableFor = (key: string): string =>
  key
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/[^A-Za-z\d]/g, '_')
    .replace(/^\d/, '_$&')
    .toUpperCase();

export function isSecretProperty(
  key: string,
  value: string,
  { log, masker, secretValues }: Survey,
): boolean {
  const own = value.replace(REFERENCE, '').replace(/^RAW[({](.*)[)}]$/s, '$1');
  if (SWITCH.test(own.trim())) return false;
  if (masker.isMaskedKey(key) || secretValues.has(own) || CREDENTIALS.test(own)) return true;
  return log.mask(own) !== own || uriPasswords(own).some(Boolean);
}

/** Whether a value stands as that of an option, or as the default of a placeholder. */
function standsAsValue(line: string, value: string): boolean {
  for (let at = line.indexOf(value); at >= 0; at = line.indexOf(value, at + 1)) {
    const before = line.slice(Math.max(0, at - 80), at);
    const isWhole = !WORD_CHARACTER.test(line[at + value.length] ?? ' ');
    if (isWhole && /(?:=|: |":|\{\{[^{}]*:)\s*["']?(?:RAW[({])?$/.test(before)) return true;
  }
  return false;
}

/** The secrets that are written into a file: errors where that is certain, warnings where it seems so. */
export function inlineSecrets(
  item: Item,
  survey: Survey,
  given: ReadonlySet<string>,
): Diagnostic[] {
  if (item.bytes.length > LARGEST_SEARCHED) return [];
  const { log, masker, project, secretValues } = survey;
  const text = decodeSavedText(item.bytes).replace(/\r\n?/g, '\n');
  if (text.includes('\0')) return [];
  const file = new SourceFile(item.name, text, item.source);
  const holdsRoutes =
    project.files.some(({ path }) => path === item.source) || item.name.includes('.kamelet.');
  const written = [...secretValues].filter((value) => !SWITCH.test(value) && !given.has(value));
  const literal = without(without(text, REFERENCE), EXPRESSION);
  const constants = [...literal.matchAll(NAMED_CONSTANT)]
    .filter(([, name = '']) => masker.isMaskedKey(name))
    .map(({ index, 0: whole }) => file.locate(index + whole.length - 1).line);

  let next = 0;
  return literal.split('\n').flatMap((line, index): Diagnostic[] => {
    const at = { file, offset: next + Math.max(0, line.search(/\S/)), length: line.trim().length };
    next += line.length + 1;
    const isCertain =
      PRIVATE_KEY.test(line) ||
      (holdsRoutes && uriPasswords(line).some((password) => password.trim() !== '')) ||
      (holdsRoutes && written.some((value) => standsAsValue(line, value)));
    // Where a reference was, a key is left with nothing of its own after it.
    const source = text.slice(next - line.length - 1, next - 1);
    const shown = line === source ? line : source.replace(/[^&?,;]*(\{\{|\$\{)[^&?,;]*/g, '');
    const mayHoldValues = holdsRoutes || /[:=]\s*["']|:\/\//.test(line);
    const isLikely =
      constants.includes(index + 1) ||
      CREDENTIALS.test(line) ||
      (mayHoldValues && log.mask(shown) !== shown);
    if (!isCertain && !isLikely) return [];
    const remedy = 'Move it to a property, and write {{name}} here.';
    return isCertain
      ? [
          {
            severity: 'error',
            code: 'inline-secret',
            at,
            message: `This secret would be copied. ${remedy}`,
          },
        ]
      : [
          {
            severity: 'warning',
            code: 'inline-secret',
            at,
            message: `This looks like a secret, and is copied. If it is one: ${remedy}`,
          },
        ];
  });
}
