import type { Finding } from '../../messages/codes.ts';
import { InputError } from '../../messages/errors.ts';
import { quoted } from '../../messages/words.ts';
import type { Settings } from '../settings/settings.ts';
import type { Cell } from '../values/cells.ts';
import {
  type DateConventions,
  type DateOrder,
  Kind,
  kindOf,
  payloadOf,
  settleDate,
  UNREADABLE,
  writtenParts,
} from '../values/date-codes.ts';
import { type DecimalMark, Form } from '../values/numbers.ts';

/** How one file writes its values. Null where no value depends on it. */
export interface Conventions extends DateConventions {
  decimal: DecimalMark | null;
}

/** How often a number form or a date was seen, and where first. */
export interface Sighting {
  count: number;
  line: number;
  text: string;
}

/** What a file's values have shown so far, by number form and by date code. */
export interface Evidence {
  forms: Map<number, Sighting>;
  dates: Map<number, Sighting>;
}

export function sight(seen: Map<number, Sighting>, key: number, line: number, cell: Cell, count = 1): Sighting {
  let sighting = seen.get(key);
  if (sighting === undefined) {
    sighting = { count: 0, line, text: String(cell) };
    seen.set(key, sighting);
  }
  sighting.count += count;
  return sighting;
}

/** Decides, once for a file and from all its values, its decimal mark and the order of its dates. */
export function decideConventions(
  file: string,
  evidence: Evidence,
  settings: Settings,
  warn: (finding: Finding) => void,
): Conventions {
  checkShortMonths(file, evidence);
  const forms = (...wanted: number[]): Sighting[] => wanted.flatMap((form) => evidence.forms.get(form) ?? []);
  const decimal = decide(file, warn, {
    flag: '--decimal',
    option: settings.decimal,
    only: { point: forms(Form.point), comma: forms(Form.comma) },
    either: forms(Form.eitherWithPoint, Form.eitherWithComma),
    doubt: 'can have a decimal mark or a thousands separator',
  });
  return {
    decimal,
    dateOrder: decideDateOrder(file, evidence, settings, warn),
    yearAndNumber: decideYearAndNumber(evidence, settings),
  };
}

/** Jan 06, Jan 13 and Jan 20 can be read as months of three years, which then lie strangely far apart. */
function checkShortMonths(file: string, { dates }: Evidence): void {
  const short = [...dates].filter(([code, { text }]) => kindOf(code) === Kind.month && /^\D+\d\d$/.test(text.trim()));
  const days = short.map(([code]) => payloadOf(code)).sort((a, b) => a - b);
  const strides = days.slice(1).filter((day, i) => day - days[i] > 100);
  if (days.length < 3 || 4 * strides.length < days.length) return;
  const [, { line, text }] = short[0];
  throw new InputError(
    `${file} line ${line}: ${quoted(text)} may be a day with no year, or a month; write the year in full`,
  );
}

function decideDateOrder(
  file: string,
  evidence: Evidence,
  settings: Settings,
  warn: (finding: Finding) => void,
): DateOrder | null {
  const waiting = [...evidence.dates].filter(
    ([code]) => kindOf(code) === Kind.dayOrMonthFirst || kindOf(code) === Kind.shortYear,
  );
  const short = waiting.filter(([code]) => kindOf(code) === Kind.shortYear);
  if (settings.date_format === 'ymd' && short.length > 0) return 'ymd';
  if (settings.date_format === undefined && mayStartWithYear(short.map(([code]) => writtenParts(code)))) {
    const [, { line, text }] = short[0];
    throw new InputError(
      `${file} line ${line}: dates such as ${quoted(text)} may start with the year; give --date-format ymd, dmy or mdy`,
    );
  }

  const only: Record<'dmy' | 'mdy', Sighting[]> = { dmy: [], mdy: [] };
  const either: Sighting[] = [];
  for (const [code, sighting] of waiting) {
    const [dmy, mdy] = (['dmy', 'mdy'] as const).map((dateOrder) =>
      settleDate(code, { dateOrder, yearAndNumber: 'month' }),
    );
    if (dmy !== mdy) (dmy === UNREADABLE ? only.mdy : mdy === UNREADABLE ? only.dmy : either).push(sighting);
  }
  const option = settings.date_format === 'ymd' ? undefined : settings.date_format;
  return decide(file, warn, { flag: '--date-format', option, only, either, doubt: 'can be day first or month first' });
}

/** 24-03-15 is a valid day-first date too. What gives it away is that the year first puts the dates closer together. */
function mayStartWithYear(dates: [number, number, number][]): boolean {
  const span = (part: number): number =>
    Math.max(...dates.map((date) => date[part])) - Math.min(...dates.map((date) => date[part]));
  const fits =
    dates.length > 1 && dates.length < 20_000 && dates.every(([a, b, c]) => a > 12 && b <= 12 && c >= 1 && c <= 31);
  return fits && span(0) < span(2);
}

/** 202403 is a month, unless weeks were asked for or the file is full of numbers over 12. */
function decideYearAndNumber({ dates }: Evidence, settings: Settings): 'month' | 'week' {
  const codes = [...dates.keys()].filter((code) => kindOf(code) === Kind.yearAndNumber);
  const readable = (yearAndNumber: 'month' | 'week'): number =>
    codes.filter((code) => settleDate(code, { dateOrder: null, yearAndNumber }) !== UNREADABLE).length;
  const onlyWeeks = readable('week') - readable('month');
  const years = new Set(codes.map((code) => writtenParts(code)[0]));
  return onlyWeeks >= 2 && onlyWeeks > years.size
    ? 'week'
    : settings.period === 'week' && years.size === 1
      ? 'week'
      : 'month';
}

interface Question<Answer extends string> {
  flag: string;
  option: Answer | undefined;
  /** The values that only one answer can read, and those that the two read differently. */
  only: Record<Answer, Sighting[]>;
  either: Sighting[];
  doubt: string;
}

function decide<Answer extends string>(
  file: string,
  warn: (finding: Finding) => void,
  question: Question<Answer>,
): Answer | null {
  const { flag, option, only, either, doubt } = question;
  const total = (sightings: Sighting[]): number => sightings.reduce((sum, { count }) => sum + count, 0);
  const answers = Object.keys(only) as Answer[];
  const [likely, other] = answers.toSorted((a, b) => total(only[b]) - total(only[a]));
  const [backing, against] = [total(only[likely]), total(only[other])];
  const mend = `give ${flag} ${answers.join(` or ${flag} `)}`;

  if (backing === 0) {
    if (either.length === 0) return null;
    if (option !== undefined) return option;
    throw new InputError(
      `${file} line ${either[0].line}: ${quoted(either[0].text)} ${doubt}, and no other value settles it; ${mend}`,
    );
  }
  if (option !== undefined) {
    // One option serves all files, so a file that plainly shows the other convention keeps its own.
    if (option === likely || against > 0 || (backing < 3 && either.length > 0)) return option;
    warn({
      code: 'option_overruled',
      message: `read as ${likely}, not as ${flag} ${option}, because of values such as ${quoted(only[likely][0].text)}`,
    });
    return likely;
  }
  // A few slips are rejected one by one. More mean that the file mixes conventions, and no value can be trusted.
  if (against === 0 || (against === 1 && backing >= 3) || against <= backing / 20) return likely;
  const [a, b] = [only[likely][0], only[other][0]];
  throw new InputError(
    `${file} mixes two formats: ${quoted(a.text)} on line ${a.line} and ${quoted(b.text)} on line ${b.line}; use one throughout, or ${mend} to reject the others`,
  );
}
