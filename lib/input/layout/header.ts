import { InputError } from '../../messages/errors.ts';
import { listOf, quoted } from '../../messages/words.ts';
import type { Batch } from '../formats/source.ts';
import { type Cell, isEmpty, textOf } from '../values/cells.ts';
import { checkColumns, LIMITS } from '../values/limits.ts';
import { didYouMean, squeezed, wordsOf } from '../values/names.ts';

const PRODUCT =
  '(sku|item|product|prod|article|material|part|stock|artikel|produkt|produit|producto|produto|articulo|articolo|prodotto)';
const CODE = '(code|id|no|nr|num|number|nummer|key|ref)';

/** Our name for a column, and its other names in falling order of certainty. The first rank that matches decides. */
const ALIASES: Record<string, RegExp[]> = {
  sku: [
    /^sku$/,
    new RegExp(`^(${PRODUCT}${CODE}|(code|codigo|codice)${PRODUCT}|uniqueid|matnr|artnr)$`),
    new RegExp(`^((?!stock)${PRODUCT}|skus|items|products)$`),
    /^(ean|upc|gtin|asin|barcode|code|reference|referencia|codigo|codice|(sku|item|product)name|rowlabels)$/,
  ],
  location: [/^location$/, new RegExp(`^(location(${CODE}|name)|loc)$`)],
  in_stock: [/^(is)?instock$/],
  category: [/^category$/, /^(product|item|sku)(category|group|family)$/],
  promo: [/^promo$/, /^(is|on)?(promo|promotion|promoted|aktion)(flag|share)?$/],
  supplier: [/^supplier$/, new RegExp(`^(supplier|vendor|lieferant|fournisseur|proveedor|source)(name|${CODE})?$`)],
};

const UNIT_IN_BRACKETS = /\s*[([]\s*(units?|pcs|pieces|ea|each|kg|st(ü|u)?c?k|\p{Sc}|usd|eur|gbp|chf)\s*[)\]]\s*$/iu;

/** Our name for a column → the header, or headers joined by +, that a file has for it. */
export type ColumnMap = Record<string, string>;

/** A row of column names. */
export class Header {
  readonly file: string;
  /** 0 where the names are not on a line, as in Parquet. */
  readonly line: number;
  readonly cells: Cell[];
  readonly texts: string[];
  /** Each name reduced to its letters and digits. */
  readonly keys: string[];
  readonly map: ColumnMap;

  constructor(file: string, line: number, cells: Cell[], map: ColumnMap = {}) {
    checkColumns(`${file} line ${line}`, cells.length);
    this.file = file;
    this.line = line;
    this.cells = cells;
    this.map = map;
    this.texts = cells.map((cell) => textOf(cell).slice(0, 200));
    this.keys = this.texts.map((text) => squeezed(text.replace(UNIT_IN_BRACKETS, '')));
  }

  /** The columns whose key and words pass a test. */
  where(test: (key: string, words: string[]) => boolean): number[] {
    return this.keys.flatMap((key, i) => (key !== '' && test(key, wordsOf(this.texts[i])) ? [i] : []));
  }

  /** The columns with this header: as typed, or failing that in any case and spacing. */
  titled(title: string): number[] {
    const exact = this.texts.flatMap((text, i) => (text.normalize() === title.trim().normalize() ? [i] : []));
    return exact.length > 0
      ? exact
      : this.texts.flatMap((text, i) => (squeezed(text) !== '' && squeezed(text) === squeezed(title) ? [i] : []));
  }

  /** The columns that may be `name`: the one that --columns gives, else those of its best rank. */
  candidates(name: string, ranks: RegExp[] = ALIASES[name] ?? []): number[] {
    const mapped = this.map[name] === undefined ? [] : this.titled(this.map[name]);
    if (mapped.length > 0) return mapped;
    const taken = Object.values(this.map).flatMap((title) => this.titled(title));
    for (const rank of ranks) {
      const matches = this.keys.flatMap((key, i) => (rank.test(key) && !taken.includes(i) ? [i] : []));
      if (matches.length > 0) return matches;
    }
    return [];
  }

  /** The one candidate, if any. Between two it never picks. */
  single(name: string, candidates: number[] = this.candidates(name)): number | undefined {
    if (candidates.length <= 1) return candidates[0];
    const titles = candidates.map((i) => quoted(this.texts[i]));
    if (new Set(titles).size === 1) throw this.error(`two columns are named ${titles[0]}; rename or remove one`);
    throw this.error(
      `which column is the ${name}: ${listOf(titles, 'or')}? Say so with --columns ${name}=${titles[0]}, or rename it to ${name} and the others to something else`,
    );
  }

  missing(name: string, candidates: number[] = [], mapName = name): InputError {
    const found = this.texts.filter((text) => text !== '');
    const title = this.map[mapName];
    if (title !== undefined) {
      return this.error(
        `--columns names ${quoted(title)} as the ${name}, but the columns are ${listOf(found.map(quoted))}${didYouMean(title, found)}`,
      );
    }
    const near =
      candidates.length > 0 ? this.texts[candidates[0]] : found.find((text) => didYouMean(text, [name]) !== '');
    return this.error(
      `there is no ${name} column among ${listOf(found.map(quoted))}; rename one to ${name}, or give --columns ${mapName}=${near === undefined ? 'NAME' : quoted(near)}`,
    );
  }

  /** Whether a later row is this header again. */
  repeatsIn(row: Cell[]): boolean {
    return this.texts.every((text, i) => squeezed(text) === squeezed(textOf(row[i])));
  }

  error(what: string): InputError {
    return new InputError(`${this.file}${this.line === 0 ? '' : ` line ${this.line}`}: ${what}`);
  }
}

/**
 * The header among a table's first rows: the first that `fits`. Failing that, the likeliest row is returned, so that
 * the error can say which column it lacks.
 */
export function findHeader(
  file: string,
  head: Batch,
  map: ColumnMap | undefined,
  fits: (header: Header, below: Cell[][]) => boolean,
): { header: Header; index: number } {
  let likeliest: { header: Header; index: number; score: number } | undefined;
  for (let index = 0, seen = 0; index < head.rows.length && seen <= LIMITS.titleRows; index++) {
    const filled = head.rows[index].filter((cell) => !isEmpty(cell));
    if (filled.length === 0) continue;
    seen++;
    const header = new Header(file, head.lines[index], head.rows[index], map);
    if (fits(header, head.rows.slice(index + 1))) return { header, index };
    const score = filled.filter((cell) => /^\D+$/.test(String(cell))).length + header.candidates('sku').length / 2;
    if (likeliest === undefined || score > likeliest.score) likeliest = { header, index, score };
  }
  if (likeliest === undefined)
    throw new InputError(`${file} has no rows, not even a header; export it again, or remove it`);
  return likeliest;
}
