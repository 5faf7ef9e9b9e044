import { checkCorrelation } from '../finance/correlation.ts';
import { PARAMETERS, type Parameter, type ParameterName } from '../finance/parameters.ts';
import type { Problem } from '../finance/problem.ts';
import { PRODUCTS } from '../finance/products.ts';
import { InputError } from '../input/input-error.ts';
import type { Time } from './experiment.ts';
import { readStrike } from './option-terms.ts';
import type { SweptValue } from './sweeps.ts';
import { readTime } from './times.ts';

export function sweepsByAsset(parameter: string): boolean {
  return (PARAMETERS as Partial<Record<string, Parameter>>)[parameter]?.shape === 'asset';
}

/** Refuses a parameter or an asset that the problem lacks. `field` is where the parameter is named. */
export function checkParameter(
  problem: Problem,
  name: ParameterName,
  asset: number | undefined,
  field: string,
): void {
  const assets = problem.market.spots.length;
  if (asset !== undefined && asset > assets) {
    throw new InputError(
      field.replace(/\w+$/, 'asset'),
      `must be at most ${assets}, the number of assets`,
    );
  }
  if (PARAMETERS[name].get(problem) === undefined) {
    const verb = field.startsWith('solve') ? 'solve for' : 'sweep';
    throw new InputError(
      field,
      `this ${PRODUCTS[problem.option.type].name} has no ${name} to ${verb}`,
    );
  }
}

/** A swept value as the number that its parameter takes, or what is wrong with it. */
function readValue(name: ParameterName, value: number | string, problem: Problem): number | string {
  const { market, option } = problem;
  if (name === 'strike') return readStrike(value, option);
  if (name === 'correlation') {
    const fault = checkCorrelation(Number(value), market.spots.length);
    return fault?.message ?? Math.max(-1, Math.min(1, Number(value)));
  }
  if (name !== 'time') return Number(value);
  const years = readTime(value, market.date);
  if (typeof years === 'string' || (years >= 0 && years <= option.maturity)) return years;
  return `${value} must lie between the valuation date and the maturity`;
}

/** A case with one value of the sweep. `withMaturity` reads the case's fields afresh. */
export function sweptProblem(
  problem: Problem,
  { sweep: { parameter, asset, values }, field: sweep, index }: SweptValue,
  withMaturity: (maturity: Time) => Problem,
): Problem {
  const field = `${sweep}.values[${index}]`;
  const written = values[index] as number | string;
  if (parameter === 'maturity') {
    try {
      return withMaturity(written);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      throw new InputError(field, error.message.replace(/^option\.maturity: /, ''));
    }
  }
  const name = parameter as ParameterName;
  checkParameter(problem, name, asset, `${sweep}.parameter`);
  const value = readValue(name, written, problem);
  if (typeof value === 'string') throw new InputError(field, value);
  return (PARAMETERS[name] as Parameter).with(problem, value, asset ? [asset - 1] : undefined);
}
