import { buffer } from 'node:stream/consumers';
import tar from 'tar-stream';

/** A tar file of {name: content}. A name that ends with a slash is a folder. */
export function tarOf(files) {
  const pack = tar.pack();
  for (const [name, content] of Object.entries(files))
    pack.entry({ name, type: name.endsWith('/') ? 'directory' : 'file' }, content);
  pack.finalize();
  return buffer(pack);
}
