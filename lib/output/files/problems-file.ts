import type { Code } from '../../messages/codes.ts';
import { CODES } from '../../messages/codes.ts';
import type { ListedProblem, Problems } from '../../messages/problems.ts';
import { MOST_PROBLEMS_PER_CODE } from '../../messages/problems.ts';
import { csvHeader, csvLine } from './csv.ts';

/** Errors come first. A code that was cut short ends with a line that gives its full count. */
export function problemsAsCsv({ listed, counts }: Problems): string {
  const cutShort = (Object.entries(counts) as [Code, number][])
    .filter(([, count]) => count > MOST_PROBLEMS_PER_CODE)
    .map(
      ([code, count]): ListedProblem => ({
        code,
        message: `${count} in all; only the first ${MOST_PROBLEMS_PER_CODE} are listed`,
      }),
    );
  const all = [...listed, ...cutShort];
  const lines = ['error', 'warning'].flatMap((severity) =>
    all
      .filter(({ code }) => CODES[code].severity === severity)
      .map(({ code, file, line, sku, location, message }) =>
        csvLine([severity, code, file, line, sku, location ? `at ${location}: ${message}` : message]),
      ),
  );
  return csvHeader(['severity', 'code', 'file', 'line', 'sku', 'message']) + lines.join('');
}
