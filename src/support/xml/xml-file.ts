import type { SourceFile } from '../../core/source.js';
import { faultAt } from '../documents/files.js';
import type { XmlInput } from './input.js';
import { XmlSyntaxError } from './scan.js';

/** The text of a schema or stylesheet, for a library to read. Malformed XML is a fault at its place. */
export function checkedFile(file: SourceFile, input: XmlInput): string {
  try {
    return input
      .checked(file.text)
      .replace(/^(<\?xml\s[^>]*?encoding\s*=\s*["'])[^"']+/, '$1UTF-8');
  } catch (error) {
    if (!(error instanceof XmlSyntaxError)) throw error;
    throw faultAt(file, `Malformed XML: ${error.reason}.`, error.lineNumber, error.columnNumber);
  }
}
