/** What a spreadsheet would take for a formula. Such text gets an apostrophe in front, as does text that has one. */
const FORMULA = /^'*[=+\-@\t\r]/;

export function withFormulaGuard(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** Undoes the apostrophe, so that our own CSV files can be read back. */
export function withoutFormulaGuard(text: string): string {
  return text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
}
