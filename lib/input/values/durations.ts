import { DAYS_IN, type Period } from '../../time/periods.ts';
import { type Cell, textOf, ValueError } from './cells.ts';
import { plainLetters, squeezed } from './names.ts';

export type TimeUnit = Period | 'workday';

const UNITS: [RegExp, TimeUnit, string][] = [
  [/^(d|(calendar)?days?|tage?|jours?|dias?|giorni|dagen)$/, 'day', 'd'],
  [/^(wd|bd|(work(ing)?|business|week)days?|(arbeits|werk)tage?|joursouvres|diashabiles|werkdagen)$/, 'workday', 'wd'],
  [/^(w|wks?|weeks?|wochen?|semaines?|semanas?|settimane|weken)$/, 'week', 'w'],
  [/^(mos?|mths?|months?|monate?|mois|mes(es|i)?|maanden)$/, 'month', 'mo'],
];

/** Five working days make a week. */
export const DAYS_IN_UNIT: Record<TimeUnit, number> = { ...DAYS_IN, workday: 7 / 5 };

export const unitNamed = (words: string): TimeUnit | undefined =>
  UNITS.find(([pattern]) => pattern.test(squeezed(words)))?.[1];

export const symbolOf = (unit: TimeUnit): string | undefined => UNITS.find(([, named]) => named === unit)?.[2];

/** A cell such as "1,5 weeks" as its number and its unit. */
export function splitUnit(cell: Cell): { number: Cell; unit: TimeUnit | undefined } {
  const match =
    typeof cell === 'string' ? /^(.*\d)\s*(\p{L}+(?:[ -]\p{L}+)?)\.?$/u.exec(textOf(cell).slice(0, 60)) : null;
  const unit = match === null ? undefined : unitNamed(match[2]);
  return match === null || unit === undefined ? { number: cell, unit: undefined } : { number: match[1], unit };
}

const DAY_NAMES = [
  'monday montag lundi lunes maandag',
  'tuesday tues dienstag mardi martes dinsdag',
  'wednesday weds mittwoch mercredi miercoles woensdag',
  'thursday thurs donnerstag jeudi jueves donderdag',
  'friday freitag vendredi viernes vrijdag',
  'saturday samstag samedi sabado zaterdag',
  'sunday sonntag dimanche domingo zondag',
].map((names) => names.split(' '));

/** The index in `WEEKDAYS` of a name, or of two or more of its first letters. English and German come first. */
function weekdayNamed(word: string): number {
  const starts = (name: string): boolean => word.length >= 2 && `${name}s`.startsWith(word);
  const short = ['mo', 'di', 'mi', 'do', 'fr', 'sa', 'so'].indexOf(word);
  const matches = DAY_NAMES.flatMap((names, day) => (names.some(starts) ? [day] : []));
  if (short < 0 && matches.length !== 1) throw new ValueError('give weekdays such as mon, mon,thu or mon-fri');
  return short < 0 ? matches[0] : short;
}

/** Days and ranges of days, as ascending indexes in `WEEKDAYS`. */
export function readWeekdays(cell: Cell): number[] {
  const text = plainLetters(textOf(cell))
    .replace(/^(daily|all|any|every ?day)$/, 'mon-sun')
    .replace(/^(week|work(ing)? ?|business )days$/, 'mon-fri')
    .replace(/\.?\s*(-|–|\sto\s|\sbis\s)\s*/g, '-');
  const days = new Set<number>();
  for (const part of text.replace(/[\s.,;]+$/, '').split(/(?:[\s.,;/+&|]|\band\b)+/)) {
    const [first, last = first, extra] = part.split('-').map(weekdayNamed);
    if (extra !== undefined) throw new ValueError('give a range as mon-fri, and a list as mon,wed,fri');
    for (let day = first; day <= (last < first ? last + 7 : last); day++) days.add(day % 7);
  }
  return [...days].sort();
}
