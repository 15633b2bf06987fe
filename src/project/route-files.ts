import fs from 'node:fs';
import path from 'node:path';

const SKIPPED_FOLDERS = /^(\..*|node_modules|target|dist)$/;
const YAML_ELEMENTS =
  /^\s*(-\s*)?[[{\s]*"?(route|from|beans|rest|(rest|route)-?Configuration|route-?Template|templated-?Route|on-?Exception|on-?Completion|error-?Handler|intercept\w*|data-?Formats|sslContextParameters)"?\s*:/im;
const KUBERNETES_KINDS = /^kind:\s*["']?(Kamelet|Pipe|KameletBinding|Integration)\b/m;
const XML_ROOTS =
  /^(routes?|camel(Context)?|rests?|route(Template|Configuration)s?|templatedRoutes?|beans|blueprint)$/;

export type FileKind = 'routes' | 'properties' | 'module' | 'other';

/** What a file may be, by its name alone. */
export function kindOfFile(file: string): FileKind {
  const name = path.basename(file).toLowerCase();
  if (/\.(test|spec|d|config)\.\w+$/.test(name)) return 'other';
  if (/\.(ya?ml|xml)$/.test(name)) return 'routes';
  if (name.endsWith('.properties')) return 'properties';
  return /\.[cm]?[jt]s$/.test(name) ? 'module' : 'other';
}

export function isSkippedFolder(name: string): boolean {
  return SKIPPED_FOLDERS.test(name);
}

/** Tells route files from the data, contracts and manifests that share their folder and extension. */
export function looksLikeRoutes(file: string, text: string): boolean {
  if (/\.(camel|kamelet)\.\w+$/i.test(file)) return true;
  const head = text.slice(0, 65_536);
  if (/\.xml$/i.test(file)) {
    const [, root = ''] =
      /<(?:[\w.-]+:)?([\w.-]+)/.exec(head.replace(/<!--[^]*?(-->|$)/g, '')) ?? [];
    return XML_ROOTS.test(root);
  }
  const [firstLine = ''] = /^(?!---|\s*(#|$)).*/m.exec(head) ?? [];
  return (
    KUBERNETES_KINDS.test(text) ||
    (/^\s*([-[]|(route|from):)/.test(firstLine) && YAML_ELEMENTS.test(head))
  );
}

/** The files under a folder, at any depth, without hidden ones and build output. */
export function filesUnder(folder: string): string[] {
  let entries: fs.Dirent[];
  try {
    entries = fs.readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    // Routes may move folders while they are listed.
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return [];
    throw error;
  }
  return entries
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) return isSkippedFolder(entry.name) ? [] : filesUnder(file);
      return entry.name.startsWith('.') || kindOfFile(file) === 'other' ? [] : [file];
    });
}
