import { saysUnits } from '../layout/demand-columns.ts';
import type { Header } from '../layout/header.ts';
import { wordsOf } from '../values/names.ts';
import { type Judge, phraseOf } from './row-words.ts';
import { isPiece } from './units.ts';

// A column that says what each row's numbers measure, as a pivot table with several values has.

const MEASURE =
  /^(values?|werte|valeurs|valores|valori|data|measures?(names?)?|metrics?|keyfigures?|kpi|kennzahl(en)?|variable)$/;
const SCENARIO = /^(scenario|version)$/;
const PIVOTED = /^(sum|count|average|summe|somme|suma|somma|som) (of|von|de|di|van) /;
const MONEY =
  /\b(amount|amt|revenue|value|turnover|price|asp|costs?|cogs|margin|profit|discount|tax|usd|eur|gbp|chf|dollars|umsatz|wert|betrag|preis|montant|ca|importe|valor|importo|fatturato|omzet)\b/;
const NO_DEMAND =
  /\b(forecast\w*|fcst|budget|plan|planned|target|stock|inventory|on hand|receipts|purchase[ds]|prognose|bestand|ly|py|(last|prior) year)\b/;
const TAKEN_BACK = /\b(return|refund|cancel|lost|open|retour)/;
const DEMAND =
  /\b(actuals?|demand|sold|volume|sales|orders|shipments|usage|history|ist|absatz|ventes|ventas|vendite)\b/;

type Measured = 'money' | 'other' | 'units' | 'demand' | 'unknown';

function measuredBy(value: string): Measured {
  const phrase = phraseOf(value);
  if (MONEY.test(phrase) || /[\p{Sc}%]/u.test(value)) return 'money';
  if (NO_DEMAND.test(phrase)) return 'other';
  if (TAKEN_BACK.test(phrase)) return 'unknown';
  return saysUnits(wordsOf(value)) ? 'units' : DEMAND.test(phrase) ? 'demand' : 'unknown';
}

/** By its name and values, or by its values alone where they are units and money. */
export function namesMeasures(header: Header, column: number): boolean {
  const [key, values] = [header.keys[column], header.sample(column)];
  if (values.length === 0 || values.length > 20) return false;
  const kinds = values.map(measuredBy);
  if (values.every((value) => PIVOTED.test(phraseOf(value)))) return true;
  // "Units" beside "kg" is a unit of measure.
  const isUnit = values.length > 1 && values.every((value, i) => kinds[i] === 'unknown' || isPiece(value));
  if (MEASURE.test(key)) return !isUnit && kinds.some((kind) => ['money', 'units', 'demand'].includes(kind));
  if (SCENARIO.test(key)) return kinds.includes('demand');
  // A product may be a "Value pack" or "12 pcs".
  const areLabels = !/desc|name|pack|size|variant/.test(key) && values.every((value) => /^\D{1,24}$/.test(value));
  return areLabels && kinds.includes('units') && kinds.includes('money') && !kinds.includes('unknown');
}

/** Keeps the one measure that is the demand. Where that is not plain it asks, unless the user `hasChosen`. */
export function measureJudge(header: Header, column: number, hasChosen: boolean): Judge {
  const values = header.sample(column);
  const having = (kind: Measured): string[] => values.filter((value) => measuredBy(value) === kind);
  // Beside units, "sales" are money.
  const likely = [
    ...having('units'),
    ...having('demand').filter((value) => having('units').length === 0 || !/sales|ventes|ventas|vendite/i.test(value)),
  ];
  const choices = [...likely, ...having('unknown')];
  if (choices.length > 1 && !hasChosen) {
    const advice = JSON.stringify(`${header.texts[column]}=${likely[0] ?? 'VALUE'}`);
    throw header.error(
      `the rows of ${header.describe(column)} measure different things; say which are the demand with --rows ${advice}`,
    );
  }
  return (value) => {
    const kind = measuredBy(value);
    if (likely.includes(value)) return 'keep';
    if (kind === 'money' || kind === 'other' || (kind === 'demand' && values.includes(value))) return 'drop';
    return 'unknown';
  };
}
