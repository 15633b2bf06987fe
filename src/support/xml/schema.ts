import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type * as Libxml from 'libxml2-wasm';
import type { EndpointContext } from '../../core/context.js';
import type { SourceFile } from '../../core/source.js';
import { faultAt, type Files, filesAtLoad, filesAtRun } from '../documents/files.js';
import { hasDoctype, XmlInput } from './input.js';
import { parseDocument } from './libxml.js';
import { XmlSyntaxError } from './scan.js';
import { checkedFile } from './xml-file.js';

type Library = typeof Libxml;
export type SchemaLanguage = 'XsdValidator' | 'RelaxNGValidator';

/** Says what is wrong with a document; nothing if it is valid. */
export type SchemaCheck = (text: string) => string[];

/** How deep libxml2 reads unless it is told that the document is huge. */
const ORDINARY_NESTING = 256;
const PLACEHOLDER = Buffer.from('<missing/>');

/** Set while a schema compiles. At any other time libxml2 can open nothing. */
let supply: ((url: string) => Buffer) | undefined;
const prepared = new WeakSet<Library>();

function prepare(library: Library): void {
  if (prepared.has(library)) return;
  prepared.add(library);
  const unread = new Map<number, Buffer>();
  let count = 0;
  library.xmlRegisterInputProvider({
    match: () => supply !== undefined,
    open: (url) => (unread.set(++count, supply?.(url) ?? PLACEHOLDER), count),
    read(handle, into) {
      const rest = unread.get(handle) ?? Buffer.alloc(0);
      const length = rest.copy(into);
      unread.set(handle, rest.subarray(length));
      return length;
    },
    close: (handle) => unread.delete(handle),
  });
}

class Schema {
  private readonly parts = new Map<string, SourceFile>();
  private readonly document: Libxml.XmlDocument;
  private readonly validator: Libxml.XsdValidator | Libxml.RelaxNGValidator;

  constructor(
    private readonly library: Library,
    private readonly input: XmlInput,
    language: SchemaLanguage,
    main: SourceFile,
    files: Files,
  ) {
    const url = pathToFileURL(main.path ?? main.name).href;
    this.parts.set(main.path ?? url, main);
    this.document = this.parse(checkedFile(main, input), true, url);
    // Nothing may be thrown through libxml2, which would then leak what it holds.
    let fault: unknown;
    supply = (location) => {
      try {
        return this.part(location, files);
      } catch (error) {
        fault ??= error;
        return PLACEHOLDER;
      }
    };
    let validator: Schema['validator'] | undefined;
    try {
      validator = library[language].fromDoc(this.document);
    } catch (error) {
      fault ??= this.placed(error, main);
    } finally {
      supply = undefined;
    }
    if (fault !== undefined || !validator) {
      validator?.dispose();
      this.document.dispose();
      throw fault;
    }
    this.validator = validator;
  }

  check(text: string): string[] {
    let document: Libxml.XmlDocument | undefined;
    try {
      document = this.read(text);
      this.validator.validate(document);
      return [];
    } catch (error) {
      if (error instanceof XmlSyntaxError) return [error.message];
      if (!(error instanceof this.library.XmlLibError)) throw error;
      const found = error.details.map(
        ({ line, xpath, message }) =>
          `line ${line}${xpath && !xpath.includes('*') ? `, ${xpath}` : ''}: ${message.trim().replace('an element ,', 'another element,')}`,
      );
      return found.length > 0 ? found : ['the document does not fit the schema'];
    } finally {
      document?.dispose();
    }
  }

  stop(): void {
    this.validator.dispose();
    this.document.dispose();
  }

  /** Whatever is unusual goes through the common parser first, for the same limits and messages. */
  private read(text: string): Libxml.XmlDocument {
    if (!hasDoctype(text) && this.input.limits.nesting >= ORDINARY_NESTING) {
      try {
        return this.parse(text, false);
      } catch {
        // It is malformed, or only large.
      }
    }
    return this.parse(this.input.checked(text), true);
  }

  private parse(text: string, isChecked: boolean, url?: string): Libxml.XmlDocument {
    return parseDocument(this.library, text, isChecked, url);
  }

  private part(url: string, files: Files): Buffer {
    const location = pathOf(url);
    const name = path.basename(location);
    const from = [...this.parts.values()].findLast(({ text }) => text.includes(name));
    const file = files.read(location, from);
    this.parts.set(location, file);
    return Buffer.from(checkedFile(file, this.input));
  }

  private placed(error: unknown, main: SourceFile): unknown {
    if (!(error instanceof this.library.XmlLibError)) return error;
    const detail = error.details.find(({ level }) => level > 1) ?? error.details[0];
    const file = this.parts.get(pathOf(detail?.file ?? '')) ?? main;
    return faultAt(file, `Faulty schema: ${(detail ?? error).message.trim()}`, detail?.line);
  }
}

const pathOf = (url: string): string => (url.startsWith('file:///') ? fileURLToPath(url) : url);

/** Compiles a schema with all that it includes and imports, once for a set of routes. */
export async function loadSchema(
  language: SchemaLanguage,
  location: string,
  endpoint: EndpointContext,
): Promise<SchemaCheck> {
  const files = endpoint.dynamic ? filesAtRun(endpoint) : filesAtLoad(endpoint);
  const main = files.read(location);
  const library = await endpoint.package<Library>('libxml2-wasm');
  prepare(library);
  const schema = endpoint.local(`${language} ${main.path}`, () => {
    const compiled = new Schema(library, XmlInput.of(endpoint), language, main, files);
    if (endpoint.checkOnly) compiled.stop();
    else endpoint.own(compiled);
    return compiled;
  });
  return (text) => schema.check(text);
}
