import { DAY } from '../../../core/java/date-fields.js';
import { Ordered } from '../runtime/values.js';
import {
  compareNanos,
  fieldsOf,
  floorMod,
  fromLocal,
  fromMoment,
  localOf,
  MINUTE,
  type Temporal,
  timeOfDay,
  toNanos,
  unsupportedPart,
} from './temporal.js';

export const UNIT_NANOS = {
  Nanos: 1n,
  Micros: 1000n,
  Millis: toNanos(1),
  Seconds: toNanos(1000),
  Minutes: toNanos(MINUTE),
  Hours: toNanos(60 * MINUTE),
  Days: toNanos(DAY),
  Weeks: toNanos(7 * DAY),
};
export type Unit = keyof typeof UNIT_NANOS | 'Months' | 'Years';
export const UNITS = [...Object.keys(UNIT_NANOS), 'Months', 'Years'] as Unit[];

const isCalendarUnit = (unit: Unit): boolean => UNITS.indexOf(unit) >= UNITS.indexOf('Days');

export function takesUnit(type: Temporal['type'], unit: Unit): boolean {
  if (type === 'Instant') return unit === 'Days' || !isCalendarUnit(unit);
  return type !== (isCalendarUnit(unit) ? 'LocalTime' : 'LocalDate');
}

/** Days and longer units move the clock's reading; shorter ones count time that has passed. */
export function shifted(value: Temporal, amount: bigint, unit: Unit): Temporal {
  if (!takesUnit(value.type, unit)) throw unsupportedPart(`unit: ${unit}`);
  if (unit === 'Months' || unit === 'Years') {
    const [year = 0, month = 1, ...rest] = fieldsOf(value);
    const months = year * 12 + month - 1 + Number(amount) * (unit === 'Years' ? 12 : 1);
    return value.showing(localOf([Math.floor(months / 12), (months % 12) + 1, ...rest], true));
  }
  const length = amount * UNIT_NANOS[unit];
  return isCalendarUnit(unit)
    ? value.showing(value.local + length)
    : fromMoment(value.type, value.moment + length, value.zone);
}

/** How many whole units lie between the two. */
export function between(start: Temporal, other: Temporal, unit: Unit): bigint {
  if (!takesUnit(start.type, unit)) throw unsupportedPart(`unit: ${unit}`);
  const end = start.type.startsWith('Local')
    ? start.showing(other.local)
    : fromMoment(start.type, other.moment, start.zone);
  if (unit !== 'Months' && unit !== 'Years')
    return (
      (isCalendarUnit(unit) ? end.local - start.local : end.moment - start.moment) /
      UNIT_NANOS[unit]
    );
  // A last day that is not complete does not count. Nor does such a month, taken as 32 days.
  const direction = Math.sign(Number(end.local - start.local));
  const isShort = Number(timeOfDay(end.local) - timeOfDay(start.local)) * direction < 0;
  const last = fromLocal(
    'LocalDate',
    end.local - (isShort ? BigInt(direction) * UNIT_NANOS.Days : 0n),
  );
  const place = (value: Temporal): bigint => {
    const [year = 0, month = 0, day = 0] = fieldsOf(value);
    return BigInt((year * 12 + month) * 32 + day);
  };
  return (place(last) - place(start)) / (unit === 'Years' ? 12n * 32n : 32n);
}

export function truncated(value: Temporal, unit: Unit): Temporal {
  if (unit === 'Weeks' || unit === 'Months' || unit === 'Years')
    throw unsupportedPart(`unit: ${unit}`);
  return value.showing(value.local - floorMod(value.local, UNIT_NANOS[unit]));
}

export class Duration extends Ordered {
  readonly kind = 'duration';
  readonly javaClassName = 'java.time.Duration';

  constructor(readonly nanos: bigint) {
    super();
  }

  compareTo(other: this): number {
    return compareNanos(this.nanos, other.nanos);
  }

  override toString(): string {
    const { Hours, Minutes } = UNIT_NANOS;
    const [hours, minutes] = [this.nanos / Hours, (this.nanos % Hours) / Minutes];
    const seconds = (Number(this.nanos % Minutes) / 1e9).toFixed(9).replace(/\.?0+$/, '');
    const parts = [`${hours}H`, `${minutes}M`, `${seconds}S`].filter((part) => !/^0\w$/.test(part));
    return `PT${parts.join('') || '0S'}`;
  }
}
