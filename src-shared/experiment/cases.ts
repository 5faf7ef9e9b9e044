import type { CaseFields, OptionFields } from './experiment.ts';
import type { InputIssue } from '../input/input-error.ts';
import { refuse } from '../input/lenient-parser.ts';
import { LIMITS } from '../input/limits.ts';
import { dateFault } from '../input/dates.ts';
import type { Problem, Product } from '../finance/problem.ts';
import { completeProduct, OPTION_FIELDS } from './option-terms.ts';
import { completeMarket } from './market-terms.ts';
import type { Report } from './report.ts';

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
  if (badDate) reporter('market')('date', badDate);
  const assets = marketFields.spots?.length ?? 0;
  if (assets > LIMITS.assets) {
    reporter('market')('spots', `has ${assets} entries, and the limit is ${LIMITS.assets}`);
  }
  const sharedCount = shared.market?.spots?.length;
  if (own.market?.spots && !own.market.vols && sharedCount && sharedCount !== assets) {
    const message = `has ${assets} ${assets === 1 ? 'entry' : 'entries'}, and the market has ${sharedCount} assets. A case on other assets gives its own vols too`;
    if (shared.market?.vols?.length === sharedCount) reporter('market')('spots', message);
  }
  if (issues.length > 0) refuse(issues);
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
