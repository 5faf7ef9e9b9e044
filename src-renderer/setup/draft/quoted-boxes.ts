// The boxes of a market that hold a number, or else a curve or a surface.
import type { CurveFields, DividendFields } from '../../../src-shared/experiment/experiment.ts';
import { parseDate } from '../../../src-shared/input/dates.ts';
import { assetName } from '../../app/format.ts';
import { readBox, type BoxKind } from '../../controls/box-reading.ts';
import type { Quoted } from '../../quotes/summary.ts';
import type { Draft } from './draft.ts';
import { changeDate } from './edit-contract.ts';
import { boxValue, Refused, valueText } from './reading.ts';

export type QuotedBox =
  | { key: 'rate' | 'creditSpread'; asset?: undefined }
  | { key: 'vol' | 'dividend' | 'ownRate'; asset: number };

/** What a file of quotes gave beside them. */
export interface Implied {
  spot?: number;
  date?: string;
  dividends?: DividendFields;
}

export const QUOTED_PARTS = {
  vol: { part: 'vols', name: 'vols' },
  dividend: { part: 'dividends', name: 'dividends' },
  rate: { part: 'curve', name: 'rate curve' },
  ownRate: { part: 'curve', name: 'quanto rate curve' },
  creditSpread: { part: 'curve', name: 'credit spread curve' },
} as const;

const kindOf = ({ key }: QuotedBox): BoxKind => (key === 'vol' ? 'vol' : 'rate');

export const textIn = (draft: Draft, { key, asset }: QuotedBox): string =>
  asset === undefined ? draft[key] : draft.assets[asset][key];

/** Undefined while it is blank or refused. */
export function valueIn(draft: Draft, box: QuotedBox): Quoted | undefined {
  const value = boxValue(kindOf(box), textIn(draft, box));
  return value instanceof Refused ? undefined : (value as Quoted | undefined);
}

/** Such as "vols of SPX". */
export function nameOf({ assets }: Draft, { key, asset }: QuotedBox): string {
  const names = assets.map(({ name }) => name);
  return QUOTED_PARTS[key].name + (asset === undefined ? '' : ` of ${assetName(names, asset)}`);
}

/** What a reader of an asset's quotes needs from the rest of the market. */
export function contextOf(draft: Draft, { asset }: QuotedBox): Implied & { rate?: CurveFields } {
  const date = parseDate(draft.date);
  if (asset === undefined) return { date };
  const rate = valueIn(draft, { key: 'ownRate', asset }) ?? valueIn(draft, { key: 'rate' });
  return {
    date,
    spot: readBox('number', draft.assets[asset].spot)?.value,
    rate: rate as CurveFields | undefined,
    dividends: valueIn(draft, { key: 'dividend', asset }) as DividendFields | undefined,
  };
}

/** Returns what else it changed. */
export function setQuoted(
  draft: Draft,
  box: QuotedBox,
  value: Quoted | undefined,
  { spot, date, dividends }: Implied = {},
): string[] {
  const text = valueText(kindOf(box), value);
  if (date && date !== parseDate(draft.date)) changeDate(draft, date);
  if (box.asset === undefined) {
    draft[box.key] = text;
    return [];
  }
  const own = draft.assets[box.asset];
  const notes: string[] = [];
  own[box.key] = text;
  if (spot !== undefined && spot !== readBox('number', own.spot)?.value) {
    notes.push(`Spot: ${own.spot || 'blank'} → ${spot}.`);
    own.spot = String(spot);
  }
  if (dividends !== undefined && box.key !== 'dividend') {
    notes.push("The dividends are now the file's.");
    own.dividend = valueText('rate', dividends);
  }
  return notes;
}
