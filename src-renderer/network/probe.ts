// The one number that a curve shows, and how it is fetched for many scenarios.
import type { TaskRef } from '../../src-shared/api/api.ts';
import { assetName } from '../../src-shared/finance/words.ts';
import {
  entryAt,
  assetListsOf,
  MEASURES,
  spotFactor,
  type Quantity,
} from '../../src-shared/finance/measures.ts';
import type { Market } from '../../src-shared/finance/market.ts';
import type { Greeks } from '../../src-shared/finance/results.ts';
import { baseScenario } from '../../src-shared/finance/scenario-check.ts';
import { changesFrom, possibilityTest } from '../../src-shared/finance/scenario-moves.ts';
import type { FullScenario, Scenario } from '../../src-shared/finance/scenario.ts';
import { api } from '../host/api.ts';
import type { Network, Position } from './network.ts';

export interface Probe {
  /** A P&L is the price less that at the sliders. */
  measure: Quantity | 'pnl';
  /** The asset or pair of a Greek. Empty for the sum over all. */
  assets: number[];
  deskUnits: boolean;
}

/** Null where no such market exists, or the measure does not. */
export type Values = (number | null)[];

const quantityOf = ({ measure }: Probe): Quantity => (measure === 'pnl' ? 'price' : measure);

export const entryName = (market: Market, assets: number[]): string =>
  assets.map((asset) => assetName(market, asset)).join(' / ');

export function probeName(market: Market, { measure, assets, deskUnits }: Probe): string {
  if (measure === 'pnl') return 'P&L';
  const { name, shape, desk } = MEASURES[measure];
  const isSum = shape !== 'one' && assets.length === 0 && market.spots.length > 1;
  const unit = deskUnits && desk.unit && `(${desk.unit})`;
  return [name, isSum ? 'summed' : entryName(market, assets), unit].filter(Boolean).join(' ');
}

function valueOf(greeks: Partial<Greeks>, probe: Probe, spots: number[]): number | null {
  const quantity = quantityOf(probe);
  // Summed over the whole matrix, the cross gammas are the gamma of a move in every spot.
  const all = (): number[][] =>
    quantity === 'crossGamma'
      ? spots.flatMap((_, i) => spots.map((_, k) => [i, k]))
      : assetListsOf(quantity, spots.length);
  let sum = 0;
  for (const assets of probe.assets.length > 0 ? [probe.assets] : all()) {
    const entry = { quantity, assets };
    const value = entryAt(greeks, entry);
    if (value == null) return null;
    sum += probe.deskUnits
      ? value * spotFactor(entry, spots) * MEASURES[quantity].desk.factor
      : value;
  }
  return sum;
}

interface BulkRequest {
  request: TaskRef & { scenarios: Scenario[]; measures: Quantity[] };
  /** Each scenario's place in the request, or 0 for an impossible one, which is left out. */
  places: number[];
  values: (greeksAt: (place: number) => Partial<Greeks>) => Values;
}

/** The sliders' own scenario goes first, for a P&L. */
function bulkRequest(
  { ref, problem }: Network,
  probe: Probe,
  from: Position,
  all: FullScenario[],
): BulkRequest {
  const isPossible = possibilityTest(problem);
  const base = baseScenario(problem);
  const asked = [from.scenario];
  const places = all.map((scenario) => (isPossible(scenario) ? asked.push(scenario) - 1 : 0));
  const scenarios = asked.map((scenario) => changesFrom(base, scenario));
  const quantity = quantityOf(probe);
  const measures = quantity === 'price' ? [] : [quantity];
  const values = (greeksAt: (place: number) => Partial<Greeks>): Values => {
    const origin = probe.measure === 'pnl' ? (greeksAt(0).price ?? 0) : 0;
    return places.map((place) => {
      const value = place > 0 ? valueOf(greeksAt(place), probe, asked[place].spots) : null;
      return value === null ? null : value - origin;
    });
  };
  return { request: { ...ref, scenarios, measures }, places, values };
}

export async function sample(
  network: Network,
  probe: Probe,
  from: Position,
  scenarios: FullScenario[],
): Promise<{ values: Values; outside: boolean[] }> {
  const { request, places, values } = bulkRequest(network, probe, from, scenarios);
  const columns = await api.quoteScenarios({ ...request, state: from.state });
  const quantity = quantityOf(probe);
  const isOriginOutside = probe.measure === 'pnl' && columns.outside[0];
  return {
    values: values((place) => ({ [quantity]: columns[quantity]?.[place] })),
    outside: places.map((place) => place > 0 && (isOriginOutside || columns.outside[place])),
  };
}

/** The same number by a formula or by quadrature. Null when neither applies or is quick enough. */
export async function sampleReference(
  network: Network,
  probe: Probe,
  from: Position,
  scenarios: FullScenario[],
): Promise<{ method: string; values: Values } | null> {
  const { request, values } = bulkRequest(network, probe, from, scenarios);
  const reference = await api.referenceScenarios(request);
  return reference && { method: reference.method, values: values((at) => reference.values[at]) };
}

export function differences(values: Values, reference: Values): Values {
  return values.map((value, i) => {
    const truth = reference[i];
    return truth === null || value === null ? null : value - truth;
  });
}
