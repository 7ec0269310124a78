/** Names come from users' files, and must not be able to move the cursor or reorder the line. */
function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** Results, to standard output. */
export function print(...lines: string[]): void {
  process.stdout.write(`${lines.map(printable).join('\n')}\n`);
}

/** Warnings and errors, to standard error. */
export function warn(...lines: string[]): void {
  process.stderr.write(`${lines.map(printable).join('\n')}\n`);
}

/** A sentence as indented lines that fit a terminal. */
export function paragraph(text: string): string[] {
  return (text.match(/\S.{0,95}(?=\s|$)|\S+/gs) ?? []).map((line) => `  ${line}`);
}

/** Indented rows in aligned columns. The first `textColumns` are aligned left, the rest right. */
export function table(rows: string[][], textColumns = 1): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const pad = (cell: string, column: number): string =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd());
}
