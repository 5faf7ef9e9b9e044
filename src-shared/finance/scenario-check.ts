import { CASE_VALUES } from '../experiment/field-schemas.ts';
import { readStrike } from '../experiment/option-terms.ts';
import { InputError } from '../input/input-error.ts';
import { LIMITS } from '../input/limits.ts';
import { checkCorrelation, uniformCorrelation } from './correlation.ts';
import { SAME_TIME } from './curves.ts';
import { PARAMETERS } from './parameters.ts';
import type { FlatProblem } from './problem.ts';
import { SCENARIO_FIELDS, SCENARIO_PARAMETERS } from './scenario.ts';
import type { FullScenario, NetworkScope, Scenario } from './scenario.ts';

/** The scenario in which nothing has moved. */
export function baseScenario(problem: FlatProblem): FullScenario {
  const { spots, vols, dividends, correlation, rate } = problem.market;
  const strike = PARAMETERS.strike.get(problem) ?? 0;
  return { spots, vols, dividends, correlation, rate, strike, time: 0 };
}

/** The problem with a scenario's market and strike. Its time is left to the caller. */
export function problemIn({ market, option }: FlatProblem, scenario: FullScenario): FlatProblem {
  const { spots, vols, dividends, correlation, rate, strike } = scenario;
  const moved = { market: { ...market, spots, vols, dividends, correlation, rate }, option };
  return 'strike' in option ? PARAMETERS.strike.with(moved, strike) : moved;
}

/** The scenario in which `base` has become `moved`. An unmoved correlation needs no second check. */
export function scenarioOf(base: FlatProblem, moved: FlatProblem, time: number): Scenario {
  const { correlation, ...scenario } = { ...baseScenario(moved), time };
  return correlation === base.market.correlation ? scenario : { ...scenario, correlation };
}

const isRate = (value: number): boolean => Math.abs(value) < LIMITS.rate;

/** Quick tests that pass ordinary values. The schemas, which are slow, judge the rest. */
const IS_ORDINARY = {
  spot: (value: number) => value > 1e-12 && value < LIMITS.amount,
  vol: (value: number) => value > 1e-12 && value < LIMITS.vol,
  dividend: isRate,
  rate: isRate,
};

export function faultIn(parameter: keyof typeof IS_ORDINARY, value: number): string | undefined {
  if (IS_ORDINARY[parameter](value)) return undefined;
  if (!Number.isFinite(value)) return 'must be a number';
  if (parameter === 'spot' && value <= 0) return `must be above 0, not ${value}`;
  if (parameter === 'vol' && value < 0) return `must be at least 0, not ${value}`;
  return CASE_VALUES[parameter].safeParse(value).error?.issues[0].message;
}

function checkByAsset(parameter: 'spot' | 'vol' | 'dividend', values: number[], n: number): void {
  const field = SCENARIO_FIELDS[parameter];
  if (values.length !== n) {
    throw new InputError(
      field,
      `the network has ${n} assets, but ${values.length} ${field} were given`,
    );
  }
  for (let i = 0; i < n; i++) {
    const fault = faultIn(parameter, values[i]);
    if (fault !== undefined) throw new InputError(`${field}[${i}]`, fault);
  }
}

function checkedCorrelation(correlation: number | number[][], n: number): number[][] {
  const fault = checkCorrelation(correlation, n);
  const cell = fault?.cell?.map((index) => `[${index}]`).join('') ?? '';
  if (fault) throw new InputError(`correlation${cell}`, fault.message);
  return typeof correlation === 'number' ? uniformCorrelation(correlation, n) : correlation;
}

function checkStrike({ option }: FlatProblem, strike: number): void {
  const read = Math.abs(strike) <= LIMITS.amount ? readStrike(strike, option) : 'must be a number';
  if (typeof read === 'string') throw new InputError('strike', read);
}

type Value = number | Value[];

/** Whether two values are the same, but for the last digits of a spreadsheet. */
function isSame(a: Value, b: Value): boolean {
  if (a === b) return true;
  if (Array.isArray(a)) return Array.isArray(b) && a.every((entry, i) => isSame(entry, b[i]));
  return !Array.isArray(b) && Math.abs(a - b) <= 1e-12 * Math.abs(b);
}

/** Returns a function that completes a scenario, or throws an error that names the field. */
export function scenarioChecker({
  problem,
  fixed,
}: Pick<NetworkScope, 'problem' | 'fixed'>): (scenario: Scenario) => FullScenario {
  const base = baseScenario(problem);
  const n = base.spots.length;
  const { maturity } = problem.option;
  const held = SCENARIO_PARAMETERS.filter((parameter) => fixed[parameter] !== undefined);
  return (scenario) => {
    const { spots = base.spots, vols = base.vols, dividends = base.dividends } = scenario;
    const { rate = base.rate, strike = base.strike, time = 0 } = scenario;
    checkByAsset('spot', spots, n);
    checkByAsset('vol', vols, n);
    checkByAsset('dividend', dividends, n);
    const fault = faultIn('rate', rate);
    if (fault !== undefined) throw new InputError('rate', fault);
    if (strike !== base.strike) checkStrike(problem, strike);
    if (!(time >= 0 && time <= maturity + SAME_TIME)) {
      throw new InputError('time', `must be from 0 up to the maturity ${maturity}`);
    }
    const given = scenario.correlation;
    const correlation = given === undefined ? base.correlation : checkedCorrelation(given, n);
    const full = { spots, vols, dividends, correlation, rate, strike, time };
    for (const parameter of held) {
      const field = SCENARIO_FIELDS[parameter];
      if (!isSame(full[field], base[field])) throw new InputError(field, fixed[parameter] ?? '');
    }
    return full;
  };
}
