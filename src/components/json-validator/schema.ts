import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { AnySchemaObject, Options, ValidateFunction } from 'ajv';
import type AjvCore from 'ajv/dist/core.js';
import { isNode, parseDocument } from 'yaml';
import type { Context } from '../../core/context.js';
import { JsonSyntaxError, parseJson, toPlain } from '../../core/java/json.js';
import { LoadError } from '../../core/problems.js';
import type { SourceFile } from '../../core/source.js';
import { faultAt, type Files } from '../../support/documents/files.js';

type Ajv = AjvCore.default;
type AjvModule = { default: new (options: Options) => Ajv };

function schemaIn(file: SourceFile): AnySchemaObject {
  if (/\.ya?ml$/.test(file.name)) {
    const document = parseDocument(file.text, { logLevel: 'silent' });
    const [fault] = document.errors;
    if (fault) throw faultAt(file, fault.message.split('\n')[0] ?? '', fault.linePos?.[0].line);
    return document.toJS() as AnySchemaObject;
  }
  try {
    return toPlain(parseJson(file.text)) as AnySchemaObject;
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
    throw faultAt(file, `Malformed JSON: ${error.reason}.`, error.line, error.column);
  }
}

function lineOf(file: SourceFile, pointer: string): number {
  const keys = pointer.split('/').map((key) => key.replaceAll('~1', '/').replaceAll('~0', '~'));
  const node = parseDocument(file.text, { logLevel: 'silent' }).getIn(keys.slice(1), true);
  return file.locate((isNode(node) && node.range?.[0]) || 0).line;
}

function libraryFor(draft: string, context: Context): Promise<AjvModule> {
  if (draft.includes('draft-04')) return context.package('ajv-draft-04');
  if (/draft-0[67]/.test(draft)) return context.package('ajv');
  if (draft.includes('2020-12')) return context.package('ajv/dist/2020.js');
  return context.package('ajv/dist/2019.js');
}

/** Compiles a schema in the draft that it names, 2019-09 by default, with the files that it refers to. */
export async function compileSchema(
  main: SourceFile,
  files: Files,
  context: Context,
): Promise<ValidateFunction> {
  const schema = schemaIn(main) as AnySchemaObject | boolean | null;
  const root = typeof schema === 'object' ? schema : null;
  const draft = String(root?.$schema ?? '');
  const idKey = draft.includes('draft-04') ? 'id' : '$id';
  const base = new URL(String(root?.[idKey] ?? ''), pathToFileURL(main.path ?? main.name));
  const read = [main];

  const checked = (file: SourceFile, id: string): AnySchemaObject => {
    const written: unknown = schemaIn(file);
    if (typeof written === 'boolean') return { [idKey]: id, ...(written ? {} : { not: {} }) };
    if (typeof written !== 'object' || written === null || Array.isArray(written))
      throw faultAt(file, 'Faulty schema: it is not an object.');
    const part: AnySchemaObject = { ...written, [idKey]: id, $schema: undefined };
    const [fault] = ajv.validateSchema(part) ? [] : (ajv.errors ?? []);
    if (!fault) return part;
    const message = `Faulty schema: ${fault.instancePath} ${fault.message}.`;
    throw faultAt(file, message, lineOf(file, fault.instancePath));
  };

  /** What lies beside the schema by its `$id` is sought beside its file. Nothing is fetched. */
  const loadSchema = (uri: string): Promise<AnySchemaObject> => {
    const url = URL.canParse(uri) ? new URL(uri) : undefined;
    let location = url?.protocol === 'file:' ? fileURLToPath(url) : uri;
    if (url && /^https?:/.test(uri) && url.origin === base.origin) {
      const from = path.posix.dirname(`${base.pathname}_`);
      const relative = decodeURI(path.posix.relative(from, url.pathname));
      location = path.resolve(path.dirname(main.path ?? ''), relative);
    }
    const naming = read.findLast(({ text }) => text.includes(path.basename(location)));
    const file = files.read(location, naming);
    read.push(file);
    return Promise.resolve(checked(file, uri));
  };

  const library = await libraryFor(draft, context);
  const ajv = new library.default({
    strict: false,
    logger: false,
    allErrors: true,
    ownProperties: true,
    unicodeRegExp: true,
    multipleOfPrecision: 9,
    // From 2019-09 on, a format only describes a value.
    validateFormats: /draft-0[467]/.test(draft),
    code: { regExp: Object.assign(patternOf, { code: 'new RegExp' }) },
    loadSchema,
  });
  (await context.package<{ default: (ajv: Ajv) => void }>('ajv-formats')).default(ajv);
  if (idKey === '$id') ajv.removeKeyword('id');
  try {
    return await ajv.compileAsync(checked(main, base.href.replace(/#.*/, '')));
  } catch (error) {
    if (error instanceof LoadError) throw error;
    const written = /#\S*/.exec((error as Error).message)?.[0] ?? '';
    const message = written ? `the reference ${written} leads nowhere` : (error as Error).message;
    const file = read.find(({ text }) => text.includes(written)) ?? main;
    throw faultAt(file, `Faulty schema: ${message}.`, file.locate(file.text.indexOf(written)).line);
  }
}

/** Schemas written for Java hold escapes, such as `\_`, that only the older syntax allows. */
function patternOf(pattern: string, flags: string): RegExp {
  try {
    return new RegExp(pattern, flags);
  } catch {
    return new RegExp(pattern);
  }
}
