import * as z from 'zod';

const optional = z.number().nullable();

/** One line of histories.jsonl.gz: what a SKU's record was made from. */
export const historySchema = z.object({
  sku: z.string(),
  location: z.string().nullable(),
  /** The first day or the number of the period that `demand` starts with. */
  first_period: z.union([z.string(), z.number()]).nullable(),
  /** Null where a period's demand is unknown. */
  demand: z.array(optional),
  on_hand: optional,
  /** Periods count from the one that was planned. */
  open_orders: z.array(
    z.object({ quantity: z.number(), due_in: z.number(), placed_in: optional, source: z.string().nullable() }),
  ),
  parameters: z.record(z.string(), z.union([z.string(), z.number()])),
  /** Where each given parameter came from. */
  sources: z.record(z.string(), z.string()),
  /** A sentence for each of the record's warnings, or for the reason that it was skipped, by code. */
  findings: z.record(z.string(), z.string()),
  /** Null where it was not simulated. */
  capped_dual_index: z
    .object({
      express_level: optional,
      regular_level: optional,
      regular_cap: optional,
      cost: z.number(),
      margin: z.number(),
    })
    .nullable(),
  /** The steps to today's orders. */
  ordering: z
    .object({
      express_position: z.number(),
      express_level: optional,
      express: z.number(),
      total_position: z.number(),
      cap: optional,
      already_ordered: z.number(),
      regular: z.number(),
    })
    .nullable(),
});

export type SkuHistory = z.infer<typeof historySchema>;
