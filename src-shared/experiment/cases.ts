import { checkCorrelation, symmetrized, uniformCorrelation } from '../finance/correlation.ts';
import type { CaseFields, MarketFields, OptionFields } from './experiment.ts';
import type { InputIssue } from '../input/input-error.ts';
import { refuse } from '../input/lenient-parser.ts';
import type { Market, Problem, Product } from '../finance/problem.ts';
import { dateFault } from '../input/dates.ts';
import { completeProduct, OPTION_FIELDS } from './option-terms.ts';
import { checkLength, type Report } from './report.ts';

export function completeMarket(fields: MarketFields, report: Report): Market | undefined {
  const { rate, spots, vols, dividends, names, date } = fields;
  if (rate === undefined) report('rate', 'is required');
  if (!vols) report('vols', 'is required');
  if (!spots) {
    report('spots', 'is required');
    return undefined;
  }
  const assets = spots.length;
  for (const key of ['vols', 'dividends', 'names'] as const) {
    checkLength(key, fields[key], assets, report);
  }
  const correlation = fields.correlation ?? (assets === 1 ? 1 : undefined);
  if (correlation === undefined) {
    report('correlation', 'is required: one number for every pair of assets, or a matrix');
    return undefined;
  }
  const fault = checkCorrelation(correlation, assets);
  if (fault) report('correlation', fault.message, fault.cell && `[${fault.cell.join('][')}]`);
  if (fault || rate === undefined || !vols) return undefined;
  return {
    rate,
    spots,
    vols,
    dividends: dividends ?? spots.map(() => 0),
    correlation: symmetrized(
      typeof correlation === 'number' ? uniformCorrelation(correlation, assets) : correlation,
    ),
    ...(names && { names }),
    ...(date && { date }),
  };
}

/**
 * The problem that a case's fields make on top of the shared ones. `place` is the case's own path,
 * such as `cases[2]`. An issue names the field where it was written.
 */
export function resolveCase(shared: CaseFields, own: CaseFields = {}, place = ''): Problem {
  const issues: InputIssue[] = [];
  const reporter =
    (part: 'market' | 'option'): Report =>
    (key, message, suffix = '') => {
      const field = `${part}.${key}${suffix}`;
      const isOwn = place && (key in (own[part] ?? {}) || !shared[part]);
      const context = place && (own.market ?? own.option) ? ` (in ${place})` : '';
      issues.push(
        isOwn ? { field: `${place}.${field}`, message } : { field, message: message + context },
      );
    };
  const marketFields = { ...shared.market, ...own.market };
  const optionFields = { ...shared.option, ...own.option };
  const badDate = marketFields.date !== undefined && dateFault(marketFields.date);
  if (badDate) {
    reporter('market')('date', badDate);
    refuse(issues);
  }
  const market = completeMarket(marketFields, reporter('market'));
  const option = completeProduct(optionFields, marketFields, reporter('option'));
  return market && option && issues.length === 0 ? { market, option } : refuse(issues);
}

function typeTaking(key: keyof OptionFields): string | undefined {
  return (['basket', 'autocallable'] as const).find((type) => OPTION_FIELDS[type].includes(key));
}

/** Refuses a field that none of the contracts it reaches can use, rather than ignore it. */
export function checkOptionFields(fields: OptionFields = {}, reached: Product[], place = ''): void {
  const issues = (Object.keys(fields) as (keyof OptionFields)[])
    .filter((key) => !reached.some(({ type }) => OPTION_FIELDS[type].includes(key)))
    .map((key) => ({
      field: `${place && `${place}.`}option.${key}`,
      message: `does not apply to the type ${reached[0].type}. Remove it, or use the type ${typeTaking(key)}`,
    }));
  if (issues.length > 0) refuse(issues);
}
