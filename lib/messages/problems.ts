import { CODES, type Code, type Finding } from './codes.ts';

export const MOST_PROBLEMS_PER_CODE = 1000;

export interface ListedProblem extends Finding {
  file?: string;
  line?: number;
  sku?: string;
  location?: string | null;
}

/** The first problems of each code, and how many there were in all. Plain data, so that stages can pass it on. */
export interface Problems {
  listed: ListedProblem[];
  counts: Partial<Record<Code, number>>;
}

export function noProblems(): Problems {
  return { listed: [], counts: {} };
}

export function note(problems: Problems, problem: ListedProblem): void {
  const count = (problems.counts[problem.code] ?? 0) + 1;
  problems.counts[problem.code] = count;
  if (count <= MOST_PROBLEMS_PER_CODE) problems.listed.push(problem);
}

export function mergeProblems(into: Problems, from: Problems): void {
  const before = { ...into.counts };
  for (const problem of from.listed) note(into, problem);
  for (const code of Object.keys(from.counts) as Code[])
    into.counts[code] = (before[code] ?? 0) + (from.counts[code] ?? 0);
}

/** The first few problems of each code. */
export function examplesOf({ listed }: Problems, most = 5): ListedProblem[] {
  return Object.keys(CODES).flatMap((code) => listed.filter((problem) => problem.code === code).slice(0, most));
}

export function problemInWords({ file, line, sku, location, message }: ListedProblem): string {
  const place = file === undefined || message.startsWith(file) ? '' : line ? `${file} line ${line}` : file;
  return [place, sku && (location ? `${sku} at ${location}` : sku), message].filter(Boolean).join(': ');
}
