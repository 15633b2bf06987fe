import { dateFormat } from '../../../core/java/dates.js';
import { methodCaller } from '../../../core/java/methods.js';
import { timeZoneOf } from '../../../core/java/time-zones.js';
import { asLong } from '../runtime/number-types.js';
import type { Methods } from '../runtime/signatures.js';
import { failure, Instance } from '../runtime/values.js';
import { Calendar } from '../time/calendar.js';
import { formatDate, parseDate, type SimpleFormat } from '../time/simple-dates.js';
import { fromMoment, type Temporal, toMillis, toNanos } from '../time/temporal.js';
import { legacyZoneId } from '../time/zone-names.js';

type Zone = Instance<string>;
type Format = Instance<SimpleFormat>;

const SHARED = ['getYear', 'getMonth', 'getDate', 'getDay', 'getHours', 'getMinutes', 'getSeconds'];

export const dateMethods: Methods<Date> = {
  ...Object.fromEntries(
    SHARED.map((name) => [`${name}()`, (date: Date) => methodCaller(name)(date, [])]),
  ),
  'getTime()': (date) => asLong(date.getTime()),
  'setTime(int)': (date, time: number) => void date.setTime(time),
  'before(date)': (date, other: Date) => date < other,
  'after(date)': (date, other: Date) => date > other,
  'format(text zone?)': (date, pattern: string, zone?: Zone) =>
    formatDate({ pattern, zone: zone?.state }, date),
  'clearTime()': (date) => (date.setHours(0, 0, 0, 0), date),
  'toInstant()': (date) => fromMoment('Instant', toNanos(date.getTime())),
  'toCalendar()': (date) => new Calendar(date.getTime()),
  'clone()': (date) => new Date(date),
};

export const dateStatics: Methods<null> = {
  'new(int?)': (_, time: number = Date.now()) => new Date(time),
  'from(Instant)': (_, { moment }: Temporal) => new Date(toMillis(moment)),
  'parse(text text zone?)': (_, pattern: string, text: string, zone?: Zone) =>
    parseDate({ pattern, zone: zone?.state }, text),
};

export const zoneStatics: Methods<null> = {
  'getTimeZone(text)': (_, id: string) =>
    new Instance('zone', 'java.util.TimeZone', legacyZoneId(id)),
  'getDefault()': () => new Instance('zone', 'java.util.TimeZone', timeZoneOf().id),
};

export const dateFormatStatics: Methods<null> = {
  'new(text locale?)': (_, pattern: string) => (
    dateFormat(pattern),
    new Instance('dateFormat', 'java.text.SimpleDateFormat', { pattern })
  ),
};

const format = ({ state }: Format, date: Date | number): string => formatDate(state, date);

export const dateFormatMethods: Methods<Format> = {
  'format(date)': format,
  'format(int)': format,
  'parse(text)': ({ state }, text: string) => parseDate(state, text),
  'format(any)'() {
    throw failure('IllegalArgumentException', 'Cannot format given Object as a Date');
  },
  'parse(null)'() {
    throw failure('NullPointerException', 'The text to parse is null');
  },
  'applyPattern(text)': ({ state }, pattern: string) => void (state.pattern = pattern),
  'toPattern()': ({ state }) => state.pattern,
  'setTimeZone(zone)': ({ state }, zone: Zone) =>
    void Object.assign(state, { zone: zone.state, hasReadZone: false }),
  'setLenient(boolean)': ({ state }, isLenient: boolean) => void (state.isStrict = !isLenient),
};
