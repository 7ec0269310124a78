import { checkCertificate, runPortfolio, type SkuProblem, type Summary, solve } from 'basesurge';

const sku: SkuProblem = {
  history: [0, 1, 2, 3, 4],
  regularCost: 0,
  expressCost: 20,
  regularLeadTime: 2,
  expressLeadTime: 0,
  holdingCost: 5,
  backorderCost: 495,
};
const best = solve(sku);
const summary: Summary = await runPortfolio({ inputs: ['input'], out: 'from-library', workers: 2 });
// @ts-expect-error The types must be real ones, under which a count is no text.
const solved: string = summary.counts.solved;
if (best.baseOrder !== 1.5 || !checkCertificate(sku, best).valid || Number(solved) !== 4)
  throw new Error('wrong results');
