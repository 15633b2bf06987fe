import { DAY } from '../../../core/java/date-fields.js';
import { dateFormat } from '../../../core/java/dates.js';
import { fromBigInt } from '../../../core/java/numbers.js';
import { momentOf, timeZoneOf } from '../../../core/java/time-zones.js';
import { NOW_PATTERN } from '../../../support/params/references.js';
import { PatternDate } from '../../../support/params/values.js';
import { declare } from '../declare.js';
import { Fault } from '../fault.js';
import { date, datePattern, integer, oneOf, optional } from '../kinds.js';

const UNITS = ['second', 'minute', 'hour', 'day', 'week', 'month', 'year'] as const;
type Unit = (typeof UNITS)[number];
const unit = oneOf(UNITS, (word) => word.replace(/s$/, ''));
const CLOCK_UNITS: Partial<Record<Unit, number>> = {
  second: 1000,
  minute: 60_000,
  hour: 3_600_000,
};

/** What the local clocks show, as if it were UTC. */
const wallTimeOf = (d: Date): number => d.getTime() + timeZoneOf().offsetAt(d.getTime()) * 60_000;

function monthsLater(wallTime: number, months: number): number {
  const wall = new Date(wallTime);
  const day = wall.getUTCDate();
  wall.setUTCMonth(wall.getUTCMonth() + months + 1, 0);
  return wall.setUTCDate(Math.min(day, wall.getUTCDate()));
}

/** Days and longer units keep the time of day, also where the clocks change in between. */
function timeAfter(d: Date, n: number, by: Unit): number {
  const milliseconds = CLOCK_UNITS[by];
  if (milliseconds !== undefined) return d.getTime() + n * milliseconds;
  const wall =
    by === 'day' || by === 'week'
      ? wallTimeOf(d) + n * DAY * (by === 'week' ? 7 : 1)
      : monthsLater(wallTimeOf(d), by === 'year' ? n * 12 : n);
  return momentOf(wall, timeZoneOf());
}

function shifted(d: PatternDate, n: number, by: Unit): PatternDate {
  const result = new PatternDate(timeAfter(d, n, by), d.pattern);
  const year = result.getUTCFullYear();
  if (year >= 1 && year <= 9999) return result;
  throw new Fault('the result lies outside the years 1 to 9999.');
}

export const dateFunctions = [
  declare({
    name: 'NOW',
    summary:
      'The present, as a date that prints by `pattern`. `${NOW}` is `NOW()`, and `NOW` alone is `NOW(dd/MM/yyyy)`.',
    parameters: { pattern: optional(datePattern) },
    bare: ['dd/MM/yyyy'],
    examples: [
      {
        formula: 'NOW()',
        gives: 'Mon Mar 02 09:30:00 UTC 2026',
        like: /^\w{3} \w{3} [\d :]+ UTC \d{4}$/,
      },
      { formula: 'NOW', gives: '02/03/2026', like: /^\d\d\/\d\d\/\d{4}$/ },
      { formula: 'NOW(HH:mm)', gives: '09:30', like: /^\d\d:\d\d$/ },
    ],
    run: ({ pattern = NOW_PATTERN }) => new PatternDate(Date.now(), pattern),
  }),
  declare({
    name: 'TIMESTAMP',
    summary: 'Milliseconds since 1970.',
    parameters: {},
    bare: [],
    examples: [{ formula: 'TIMESTAMP', gives: '1772443800000', like: /^\d{13}$/ }],
    run: () => Date.now(),
  }),
  declare({
    name: 'CURRENT_NANO_TIME',
    summary: 'Nanoseconds on a clock that never goes back. Only differences mean anything.',
    parameters: {},
    bare: [],
    examples: [{ formula: 'CURRENT_NANO_TIME', gives: '86012734410922', like: /^\d+$/ }],
    run: () => fromBigInt(process.hrtime.bigint()),
  }),
  declare({
    name: 'CURRENT_DATE_TIME_UTC',
    summary: 'The present, as a date that prints in ISO 8601 and UTC.',
    parameters: {},
    bare: [],
    examples: [
      {
        formula: 'CURRENT_DATE_TIME_UTC()',
        gives: '2026-03-02T09:30:00.250Z',
        like: /^[\d-]{10}T[\d:.]{12}Z$/,
      },
    ],
    run: () => new PatternDate(Date.now()),
  }),
  declare({
    name: 'DATEFORMAT',
    summary: 'The date as text.',
    parameters: { d: date, pattern: datePattern },
    examples: [{ formula: 'DATEFORMAT(2026-03-02,"EEE, d MMMM yy")', gives: 'Mon, 2 March 26' }],
    run: ({ d, pattern }) => dateFormat(pattern).format(d),
  }),
  declare({
    name: 'CONVERT_TO_TIMESTAMP',
    summary: 'The date in milliseconds since 1970.',
    parameters: { d: date },
    examples: [{ formula: 'CONVERT_TO_TIMESTAMP(2026-03-02T09:30Z)', gives: '1772443800000' }],
    run: ({ d }) => d.getTime(),
  }),
  declare({
    name: 'DIFFTIMESTAMP',
    summary: '`a` minus `b` in milliseconds. Also written `DIFFTIMESTAMP(${a}-${b})`.',
    parameters: { a: date, b: date },
    spelling: 'dash',
    examples: [{ formula: 'DIFFTIMESTAMP(2026-03-02T09:31Z,2026-03-02T09:30Z)', gives: '60000' }],
    run: ({ a, b }) => a.getTime() - b.getTime(),
  }),
  declare({
    name: 'DIFFERENCE_BETWEEN_DATES',
    summary: '`a` minus `b` in calendar days, whatever the time of day.',
    parameters: { a: date, b: date },
    examples: [
      { formula: 'DIFFERENCE_BETWEEN_DATES(2026-03-02T00:05,2026-03-01T23:55)', gives: '1' },
    ],
    run: ({ a, b }) => Math.floor(wallTimeOf(a) / DAY) - Math.floor(wallTimeOf(b) / DAY),
  }),
  declare({
    name: 'ADD_DAYS_TO_DATE',
    summary: 'The date `n` days later.',
    parameters: { d: date, n: integer },
    examples: [{ formula: 'ADD_DAYS_TO_DATE(2026-02-27,3)', gives: '2026-03-02' }],
    run: ({ d, n }) => shifted(d, n, 'day'),
  }),
  declare({
    name: 'REMOVE_DAYS_TO_DATE',
    summary: 'The date `n` days earlier.',
    parameters: { d: date, n: integer },
    examples: [{ formula: 'REMOVE_DAYS_TO_DATE(2026-03-02,3)', gives: '2026-02-27' }],
    run: ({ d, n }) => shifted(d, -n, 'day'),
  }),
  declare({
    name: 'ADD_PERIOD',
    summary: `The date \`n\` units later: ${UNITS.join(', ')}. A day that the month lacks becomes its last.`,
    parameters: { d: date, n: integer, unit },
    examples: [{ formula: 'ADD_PERIOD(2026-08-31,1,month)', gives: '2026-09-30' }],
    run: (args) => shifted(args.d, args.n, args.unit),
  }),
  declare({
    name: 'REMOVE_PERIOD',
    summary: 'The date `n` units earlier.',
    parameters: { d: date, n: integer, unit },
    examples: [{ formula: 'REMOVE_PERIOD(2026-03-02T09:30,10,hour)', gives: '2026-03-01T23:30' }],
    run: (args) => shifted(args.d, -args.n, args.unit),
  }),
];
