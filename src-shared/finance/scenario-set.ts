// Scenarios as a table: a column moves one parameter, and a row is one scenario. Files, ladders and
// price histories all become one, for a network to quote or for any method to revalue.
import type { Market } from './market.ts';
import { PARAMETERS } from './parameters.ts';
import type { Problem } from './problem.ts';
import { RISK_FACTORS, STICKY_STRIKE_SPOT, withLevel, type RiskFactor } from './risk-factors.ts';
import type { ScenarioParameter } from './scenario.ts';

export interface ScenarioColumn {
  parameter: ScenarioParameter;
  /** The asset or pair, counted from 0. None means all that have no column of their own. */
  assets: number[];
  /** A spot changes by a share of itself. To anything else the change is added. */
  isChange: boolean;
}

/** A value for each column. Null leaves the parameter as it is. */
export type ScenarioRow = (number | null)[];

export interface ScenarioSet {
  columns: ScenarioColumn[];
  rows: ScenarioRow[];
  labels?: string[];
  /** Each row's line in its file. */
  lines?: number[];
}

/** What stays as it is when a spot moves: the local vol at each level, or each strike's implied vol. */
export const SMILES = ['local-vol', 'sticky-strike'] as const;
export type Smile = (typeof SMILES)[number];

export const spotFactorFor = (smile?: Smile): RiskFactor =>
  smile === 'sticky-strike' ? STICKY_STRIKE_SPOT : RISK_FACTORS.spot;

type Placed = ScenarioColumn & { place: number };
type Step = (market: Market, maturity: number, row: ScenarioRow) => Market;

function levelStep(factor: RiskFactor, { place, assets }: Placed): Step {
  return (market, maturity, row) =>
    row[place] === null ? market : withLevel(market, factor, maturity, row[place], assets);
}

/** All the changes of one factor at once, so that an asset's own takes the place of the common one. */
function changeStep(factor: RiskFactor, columns: Placed[]): Step {
  const common = columns.find(({ assets }) => assets.length === 0);
  const own = new Map(columns.map(({ assets, place }) => [assets.toSorted().join(), place]));
  const isShare = columns[0].parameter === 'spot';
  return (market, _, row) => {
    if (!columns.some(({ place }) => row[place])) return market;
    return factor.moved(market, (quote, ...assets) => {
      const change = row[own.get(assets.toSorted().join()) ?? -1] ?? row[common?.place ?? -1] ?? 0;
      return isShare ? quote * (1 + change) : quote + change;
    });
  };
}

export interface Mover {
  /** The problem with a row's market and strike. Levels are set before changes are made. */
  moved<Given extends Problem>(problem: Given, row: ScenarioRow): Given;
  /** The years that pass in a row. Making them pass is left to the caller. */
  years(row: ScenarioRow): number;
}

/** `places` are where the problem's assets stand in the market that the columns speak of. */
export function moverOf(columns: ScenarioColumn[], places?: number[], smile?: Smile): Mover {
  const placed = columns
    .map((column, place) => ({
      ...column,
      place,
      assets: column.assets.map((asset) => places?.indexOf(asset) ?? asset),
    }))
    .filter(({ assets }) => !assets.includes(-1))
    .sort((a, b) => a.assets.length - b.assets.length);
  const steps = Object.entries({ ...RISK_FACTORS, spot: spotFactorFor(smile) }).flatMap(
    ([name, factor]) => {
      const own = placed.filter(({ parameter }) => parameter === name);
      const changes = own.filter(({ isChange }) => isChange);
      return [
        ...own.filter(({ isChange }) => !isChange).map((column) => levelStep(factor, column)),
        ...(changes.length > 0 ? [changeStep(factor, changes)] : []),
      ];
    },
  );
  const [strike, time] = ['strike', 'time'].map((name) =>
    columns.findIndex(({ parameter }) => parameter === name),
  );
  return {
    moved(problem, row) {
      let { market } = problem;
      for (const step of steps) market = step(market, problem.option.maturity, row);
      const moved = { ...problem, market };
      return strike < 0 || row[strike] === null
        ? moved
        : PARAMETERS.strike.with(moved, row[strike]);
    },
    years: (row) => (time < 0 ? 0 : (row[time] ?? 0)),
  };
}
