import { listOf, quoted } from '../../messages/words.ts';
import { roundNear } from '../../model/numbers/rounding.ts';
import { outOfRange, type Parameters } from '../../recommend/policy/parameters.ts';
import { DAYS_IN, type Duration, type Period, wholePeriods } from '../../time/periods.ts';
import { flagOf, type ParameterName } from '../settings/options.ts';
import {
  ALTERNATIVES,
  ITEM_READERS,
  type ItemName,
  type ParameterValues,
  splitUnit,
} from '../settings/parameter-values.ts';
import { ValueError } from '../values/cells.ts';
import type { SideRow } from './side-table.ts';
import { Skip } from './skip.ts';

/** Values from one place: a row of items, the flags or the settings file. */
export interface Layer {
  source: string;
  values: ParameterValues;
}

export interface Resolved {
  parameters: Parameters;
  /** Where each given value came from, and how it was written. */
  sources: Record<string, string>;
}

const REQUIRED: readonly (readonly ParameterName[])[] = [
  ['regular_cost'],
  ['express_cost'],
  ['regular_lead_time'],
  ['express_lead_time'],
  ...ALTERNATIVES,
];

/** What is missing when only these names are given, as a sentence; undefined when nothing is. */
export function missingParameters(isGiven: (name: ParameterName) => boolean): string | undefined {
  const missing = REQUIRED.filter((names) => !names.some(isGiven));
  if (missing.length === 0) return undefined;
  const names = missing.map(([name, other]) => (other === undefined ? name : `${name} (or ${other})`));
  return `no value for ${listOf(names)}; give ${missing.length === 1 ? 'it' : 'each'} as a column of items, a flag (${flagOf(missing[0][0])}) or a key of settings.json`;
}

/** The rows of items for one SKU and location, as layers: its own row over the row for all locations. */
export function itemLayers(rows: SideRow[], location: string): Layer[] {
  return (location === '' ? [''] : [location, '']).flatMap((place) => {
    const matching = rows.filter((row) => row.location === place);
    const layers = matching.map(readItemRow);
    const other = layers.findIndex(({ values }) => JSON.stringify(values) !== JSON.stringify(layers[0].values));
    if (other > 0)
      throw new Skip(
        'conflicting_items',
        `this row disagrees with line ${matching[0].line}; keep one of them`,
        matching[other],
      );
    const elsewhere = matching.find((row) => 'on_hand' in row.cells && row.place !== matching[0].place);
    if (elsewhere !== undefined) {
      const mend = 'add them up in one row, or name that column with --columns location=NAME';
      throw new Skip(
        'conflicting_items',
        `it has stock at ${quoted(matching[0].place)} and at ${quoted(elsewhere.place)}; ${mend}`,
        elsewhere,
      );
    }
    // Stock lies in one place, so a row for all locations cannot give it.
    if (place !== location) delete layers[0]?.values.on_hand;
    return layers.slice(0, 1);
  });
}

function readItemRow(row: SideRow): Layer {
  if (row.fault !== undefined) throw new Skip('bad_parameter', row.fault, row);
  const values: Record<string, unknown> = {};
  for (const [name, cell] of Object.entries(row.cells)) {
    try {
      values[name] = ITEM_READERS[name as ItemName](cell, row.conventions.decimal);
    } catch (error) {
      throw error instanceof ValueError
        ? new Skip('bad_parameter', `${name} is ${quoted(cell)}; ${error.message}`, row)
        : error;
    }
  }
  const both = ALTERNATIVES.find((pair) => pair.every((name) => name in values));
  if (both !== undefined) throw new Skip('bad_parameter', `${listOf(both)} are both given; leave one blank`, row);
  return { source: `${row.file} line ${row.line}`, values };
}

/** Takes each parameter from the first layer that has it, and turns all into numbers per period. */
export function resolveParameters(layers: Layer[], period: Period | null): Resolved {
  const sources: Record<string, string> = {};
  const given: Record<string, unknown> = {};
  for (const { source, values } of layers) {
    for (const name in values) {
      const rivals: readonly string[] = ALTERNATIVES.find((pair) => pair.includes(name as never)) ?? [name];
      if (!Object.hasOwn(ITEM_READERS, name) || rivals.some((rival) => rival in given)) continue;
      given[name] = values[name as ItemName];
      sources[name] = source;
    }
  }
  const values = given as Required<ParameterValues>;
  if (values.active === false) throw new Skip('inactive', `active is false in ${sources.active}`);
  const missing = missingParameters((name) => name in values);
  if (missing !== undefined) throw new Skip('missing_parameter', missing);

  const daysInPeriod = (name: ParameterName): number => {
    sources[name] += `, as ${values[name]}`;
    if (period !== null) return DAYS_IN[period];
    throw new Skip(
      'bad_parameter',
      `${name} is ${values[name]}, but the length of a numbered period is not known; give --period`,
    );
  };
  const duration = (name: 'regular_lead_time' | 'express_lead_time'): Duration => {
    const { number, unit } = splitUnit(values[name]);
    if (unit === undefined) return { periods: Number(number) };
    const days = Number(number) * DAYS_IN[unit];
    return { periods: days / daysInPeriod(name), days: unit === period ? undefined : days };
  };
  const unrounded = { regular: duration('regular_lead_time'), express: duration('express_lead_time') };
  const holding =
    values.holding_cost ??
    roundNear((values.holding_rate * values.regular_cost * daysInPeriod('holding_rate')) / 365, 12);
  if (holding === 0)
    throw new Skip('bad_parameter', 'holding_rate of a regular_cost of 0 makes stock free; give holding_cost');
  if ('service_level' in values) sources.service_level += `, as ${values.service_level}`;
  const parameters: Parameters = {
    regular_cost: values.regular_cost,
    express_cost: values.express_cost,
    regular_lead_time: wholePeriods(unrounded.regular.periods),
    express_lead_time: wholePeriods(unrounded.express.periods),
    holding_cost: holding,
    backorder_cost:
      values.backorder_cost ?? roundNear((holding * values.service_level) / (1 - values.service_level), 10),
    window: values.window ?? 'auto',
    policies: values.policies ?? 'all',
    unrounded,
    on_hand: values.on_hand,
    regular_pack_size: values.regular_pack_size,
    express_pack_size: values.express_pack_size,
    regular_min_order: values.regular_min_order,
    express_min_order: values.express_min_order,
  };
  if (parameters.regular_lead_time <= parameters.express_lead_time) {
    throw new Skip(
      'lead_times_swapped',
      `in whole periods, regular_lead_time (${parameters.regular_lead_time}) is not longer than express_lead_time (${parameters.express_lead_time}); check whether they are swapped, or plan in shorter periods`,
    );
  }
  const fault = outOfRange(parameters);
  if (fault !== undefined) throw new Skip('bad_parameter', fault);
  return { parameters, sources };
}
