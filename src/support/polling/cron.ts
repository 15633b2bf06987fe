import { Cron } from 'croner';
import { dateFormat } from '../../core/java/dates.js';
import { LoadError, type Where } from '../../core/problems.js';
import type { Schedule } from './schedule.js';

export interface CronPlan {
  readonly expression: string;
  /** Quartz counts weekdays from Sunday = 1, Spring from Monday = 1. */
  readonly dialect: 'quartz' | 'spring';
  readonly timeZone?: string | undefined;
  readonly startAt?: number | undefined;
  readonly endAt?: number | undefined;
  /** A firing that comes due while the last still runs is made up for afterwards. */
  readonly catchesUp?: boolean;
}

// As in Quartz: of firings missed for longer than this, only one is made up for.
const MISFIRE_THRESHOLD_MS = 60_000;

// In every time zone, a day starts at a multiple of this.
const ZONE_STEP_MS = 15 * 60_000;
const BEFORE_LAST_DAY = /^L-([12]?\d|30)$/i;

export function cronSchedule(plan: CronPlan, where: Where): Schedule {
  const { startAt = 0, endAt = Infinity } = plan;
  const cron = parse(plan, where);
  const isWantedDay = dayFilter(plan);
  const after = (time: number): number | undefined => {
    for (let from = time; ;) {
      const due = cron.nextRun(new Date(from))?.getTime();
      if (due === undefined || due > endAt) return undefined;
      // In the hour that daylight saving repeats, a wall-clock time can map to a moment already past.
      if (due <= from) from += 60_000;
      else if (isWantedDay(due)) return due;
      else from = (Math.floor(due / ZONE_STEP_MS) + 1) * ZONE_STEP_MS - 1;
    }
  };
  return {
    first: (now) => after(Math.max(now, startAt - 1)),
    next(last, now) {
      if (!plan.catchesUp) return after(Math.max(now, last.due));
      const due = after(last.due);
      return due !== undefined && now - due > MISFIRE_THRESHOLD_MS ? now : due;
    },
  };
}

/** A URI's query writes spaces as +, and people copy that into `parameters`. */
export function cronFields(expression: string): string[] {
  return expression.split(/[\s+]+/).filter(Boolean);
}

/** croner lacks L-3, the third day before the month's last. It offers each day that may be it. */
function dayFilter({ expression, timeZone }: CronPlan): (time: number) => boolean {
  const [, offset] = BEFORE_LAST_DAY.exec(cronFields(expression)[3] ?? '') ?? [];
  if (offset === undefined) return () => true;
  const { format } = dateFormat('yyyy M d', timeZone);
  return (time) => {
    const [year = 0, month, day] = format(time).split(' ').map(Number);
    return day === new Date(Date.UTC(year, month, 0)).getUTCDate() - Number(offset);
  };
}

function parse({ expression, dialect, timeZone }: CronPlan, where: Where): Cron {
  const refuse = (reason: string): LoadError =>
    new LoadError('invalid-value', `"${expression}" is not a cron expression: ${reason}`, where);
  const fields = cronFields(expression);
  const isMacro = dialect === 'spring' && expression.startsWith('@');
  if (!isMacro && fields.length !== 6 && fields.length !== 7)
    throw refuse('it needs second, minute, hour, day, month and weekday, and may add a year.');
  // A lone L is the last day of the week.
  if (dialect === 'quartz' && fields[5]?.toUpperCase() === 'L') fields[5] = '7';
  const offset = Number(BEFORE_LAST_DAY.exec(fields[3] ?? '')?.[1]);
  if (offset >= 0) fields[3] = `${Math.max(28 - offset, 1)}-${31 - offset}`;
  const pattern = fields.map((field, index) => unwrapRanges(field, index, dialect)).join(' ');
  const zone = timeZone === undefined ? {} : zoneOption(timeZone, where);
  try {
    const cron = new Cron(pattern.replaceAll('?', '*'), {
      ...zone,
      alternativeWeekdays: dialect === 'quartz',
      sloppyRanges: true,
      domAndDow: true,
    });
    cron.nextRun();
    return cron;
  } catch (error) {
    throw refuse((error as Error).message.replace(/^CronPattern: /, ''));
  }
}

const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');
const WEEKDAYS = 'SUN MON TUE WED THU FRI SAT'.split(' ');
const FIELDS = [
  { first: 0, count: 60, names: [] },
  { first: 0, count: 60, names: [] },
  { first: 0, count: 24, names: [] },
  { first: 1, count: 31, names: [] },
  { first: 1, count: 12, names: MONTHS },
  { first: 1, count: 7, names: WEEKDAYS },
] as readonly { first: number; count: number; names: string[] }[];

/** Quartz lets a range run over the end, as 22-2 or FRI-MON does; croner needs it as a list. */
function unwrapRanges(field: string, index: number, dialect: CronPlan['dialect']): string {
  const bounds = FIELDS[index];
  if (!bounds || dialect !== 'quartz') return field;
  const { first, count, names } = bounds;
  const valueOf = (word: string): number =>
    names.includes(word) ? names.indexOf(word) + 1 : Number(word);
  const unwrap = (range: string, from: string, to: string, step = '1'): string => {
    const [start, end] = [valueOf(from), valueOf(to)];
    if (!(start > end && start < first + count && end >= first && Number(step) > 0)) return range;
    const values: number[] = [];
    for (let value = start; value <= end + count; value += Number(step))
      values.push(((value - first) % count) + first);
    return values.join(',');
  };
  return field.toUpperCase().replace(/\b(\w+)-(\w+)(?:\/(\d+))?/g, unwrap);
}

function zoneOption(name: string, where: Where): { timezone: string } | { utcOffset: number } {
  const [, sign, hours, minutes = '0'] = /^(?:GMT|UTC)([+-])(\d\d?):?(\d\d)?$/.exec(name) ?? [];
  if (sign) return { utcOffset: Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)) };
  try {
    return {
      timezone: new Intl.DateTimeFormat('en', { timeZone: name }).resolvedOptions().timeZone,
    };
  } catch {
    const message = `"${name}" is not a time zone. Write one such as Europe/Berlin or GMT+2.`;
    throw new LoadError('invalid-value', message, where);
  }
}
