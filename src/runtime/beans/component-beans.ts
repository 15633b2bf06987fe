import type { Vocabulary } from '../../core/plugins.js';
import { looseName } from '../../core/suggest.js';

/** The scheme of one of Camel's component classes: `sql` for `...sql.SqlComponent`. */
export function componentOfClass(className: string, vocabulary: Vocabulary): string | undefined {
  const [, name] = /^org\.apache\.(?:camel|activemq)\..*\.(\w+)Component$/.exec(className) ?? [];
  if (name === undefined) return undefined;
  return vocabulary.names('components').find((scheme) => looseName(scheme) === looseName(name));
}
