// Which of a chain's columns are its quotes, and which of those can be used.
import { InputError } from '../../src-shared/input/input-error.ts';
import type { ValueRole } from './chain-columns.ts';
import { withoutRepeats, type Listed } from './chain-rows.ts';
import type { Reading } from './reading.ts';
import { kept } from './vol-quotes.ts';

/** In money or in vol. */
export interface Quoted extends Listed {
  mid: number;
  halfSpread?: number;
}

interface Source {
  /** One value, or a bid and an ask. */
  keys: [ValueRole] | [ValueRole, ValueRole];
  kind: 'prices' | 'vols';
}

/** The best first. A last price may be days old. */
const SOURCES: Source[] = [
  { keys: ['bid', 'ask'], kind: 'prices' },
  { keys: ['bidVol', 'askVol'], kind: 'vols' },
  { keys: ['vol'], kind: 'vols' },
  { keys: ['price'], kind: 'prices' },
  { keys: ['last'], kind: 'prices' },
];
/** Outside market hours the bids are gone. A source must fill this share of the fullest one's rows. */
const LEAST_SHARE = 0.2;
/** Vendors write 0, or next to it, for a vol that they could not find. */
const LEAST_VOL = 0.005;

function faultOf(listed: Listed, { keys, kind }: Source): string | undefined {
  const [low, high] = [listed[keys[0]], listed[keys.at(-1)!]];
  const least = kind === 'vols' ? LEAST_VOL : 0;
  if (Number.isNaN(low) || Number.isNaN(high)) return 'its quote is not a number';
  if (!(low! > least))
    return keys.length > 1 ? 'no bid' : `no ${kind === 'vols' ? 'vol' : 'price'}`;
  if (!(high! > least)) return 'no ask';
  return high! < low! ? 'its bid is above its ask' : undefined;
}

function bestSource(listed: Listed[], sources: Source[]): Source | undefined {
  const counts = sources.map((source) => listed.filter((one) => !faultOf(one, source)).length);
  return sources.find((_, k) => counts[k] > LEAST_SHARE * Math.max(...counts));
}

function quotedBy(listed: Listed, { keys }: Source): Quoted {
  const [low, high] = [listed[keys[0]]!, listed[keys.at(-1)!]!];
  return {
    ...listed,
    mid: (low + high) / 2,
    ...(keys.length > 1 && { halfSpread: (high - low) / 2 }),
  };
}

export function chosenQuotes(
  reading: Reading,
  listed: Listed[],
): { quotes: Quoted[]; areVols: boolean } {
  const { use } = reading.options;
  const source = bestSource(
    listed,
    SOURCES.filter(({ kind }) => kind === (use ?? kind)),
  );
  if (!source && use && listed.length > 0) throw new InputError('use', `the file holds no ${use}`);
  if (source?.keys[0] === 'last') {
    reading.warn(
      'The file has no bids and asks, so its last prices were used. Those may be stale.',
    );
  } else if (
    !use &&
    source !== SOURCES[0] &&
    listed.some(({ bid }) => bid !== undefined) &&
    source
  ) {
    reading.warn(
      `Few options have both a bid and an ask, so the file's other ${source.kind} were used.`,
    );
  }
  const taken = source ?? SOURCES[0];
  const sound = kept(reading, listed, (one) => faultOf(one, taken));
  const quotes = withoutRepeats(
    reading,
    sound.map((one) => quotedBy(one, taken)),
  );
  return { quotes, areVols: taken.kind === 'vols' };
}

/** The prices that are fresh enough for parity, by rising strike. It drops nothing. */
export function freshPrices(listed: Listed[]): Quoted[] {
  const fresh = SOURCES.filter(({ keys, kind }) => kind === 'prices' && keys[0] !== 'last');
  const source = bestSource(listed, fresh);
  return listed
    .flatMap((one) => (source && !faultOf(one, source) ? quotedBy(one, source) : []))
    .sort((one, other) => one.strike - other.strike);
}
