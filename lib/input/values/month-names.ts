import { plainLetters } from './names.ts';

// English, German, French, Spanish, Portuguese, Italian and Dutch. Any unique start of three letters or more counts.
const MONTHS = [
  'january januar janner janvier enero janeiro gennaio januari',
  'february februar fevrier febrero fevereiro febbraio februari',
  'march marz maerz mrz mars marzo marco maart mrt',
  'april avril abril aprile',
  'may mai mayo maio maggio mei',
  'june juni juin junio junho giugno',
  'july juli juillet julio julho luglio',
  'august aout agosto augustus',
  'september septembre septiembre setiembre setembro settembre',
  'october oktober octobre octubre outubro ottobre',
  'november novembre noviembre novembro',
  'december dezember decembre diciembre dezembro dicembre',
].map((names) => names.split(' '));

/** 1 to 12, or undefined. */
export function monthNumber(word: string): number | undefined {
  const start = plainLetters(word).replace(/\.$/, '');
  if (start.length < 3) return undefined;
  const matches = MONTHS.flatMap((names, i) => (names.some((name) => name.startsWith(start)) ? [i + 1] : []));
  return matches.length === 1 ? matches[0] : undefined;
}
