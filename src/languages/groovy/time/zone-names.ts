import { boundedCache } from '../../../core/java/bounded-cache.js';
import { parseOffset, timeZoneOf } from '../../../core/java/time-zones.js';
import { differs } from '../runtime/run.js';

/** The zones that Node names as Java does, by their names in winter. */
const NAMED_ALIKE =
  /^((Eastern|Central|Mountain|Pacific|Alaska|Atlantic|Newfoundland|India|China|Japan|Korean|Singapore|Gulf|Israel|Arabian|South Africa) Standard|\w+ European|Australian|New Zealand|Greenwich|Coordinated|East Africa|Malaysia)/;

const verdicts = boundedCache<boolean>();

/** Call it where a zone's name is written. With no id, the zone is the machine's. */
export function checkZoneName(id: string | undefined): void {
  const isAlike = verdicts(
    id ?? '',
    () =>
      parseOffset(id ?? '') !== undefined ||
      NAMED_ALIKE.test(timeZoneOf(id).nameAt(Date.UTC(2024, 0), 'long')),
  );
  if (!isAlike)
    differs('Java may have another name for this time zone. Write its offset, with XXX.', id);
}

const LEGACY_ID =
  /^(GMT[+-]\d\d?(:?\d\d)?|[A-Z]{3}(\d[A-Z]{3})?|[A-Z][a-z]*S?\/([A-Z][a-z]|UTC|GMT).*|[A-Z][a-z]+)$/;

/** For `TimeZone.getTimeZone`, which takes what it does not know for GMT. */
export function legacyZoneId(id: string): string {
  try {
    timeZoneOf(id);
  } catch {
    differs('This time zone is unknown, and counts as GMT, as in Groovy.', id);
    return 'GMT';
  }
  if (!LEGACY_ID.test(id))
    differs(
      'Groovy does not know this time zone, and takes GMT. Write GMT+8 or Asia/Singapore.',
      id,
    );
  return id;
}
