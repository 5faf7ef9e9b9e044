// Autocallables and reverse convertibles.
import { counted } from '../../api/wording.ts';
import type { Observation, Settlement } from '../events.ts';
import type { Market } from '../market.ts';
import type { Schedule, Terms } from '../problem.ts';
import type { Passage, ProductRules } from '../products.ts';
import { areEqual, capitalised, datesOf, level, maturing, underlyingNames } from '../words.ts';

/** What a running note remembers of its past. */
export interface NoteState {
  missedCoupons: number;
  knockedIn: boolean;
}

/** A note on the worst performance. Levels and amounts are fractions. */
export interface Note extends Terms, NoteState {
  type: 'autocallable';
  observations: Schedule;
  coupon: number;
  couponBarrier: number;
  memory: boolean;
  /** One level for each observation. Null is no call. */
  autocall: (number | null)[];
  /** 0 when the capital is never at risk. */
  knockIn: number;
  knockInObserved: 'maturity' | 'observations' | 'daily';
  /** For each observation: whether the issuer may then repay the notional. The last is false. */
  issuerCall?: boolean[];
  strike: number;
}

/** A daily knock-in is watched this often in a year, at even steps between the observations. */
export const TRADING_DAYS = 252;

/** Whether a knock-in can still happen between the observations. */
export function isWatchedDaily({ knockInObserved, knockIn, knockedIn }: Note): boolean {
  return knockInObserved === 'daily' && knockIn > 0 && !knockedIn;
}

export function observationOf(note: Note, index: number): Observation {
  const { coupon, couponBarrier, memory, knockIn, strike } = note;
  const isLast = index === note.observations.times.length - 1;
  const isWatched = isLast || note.knockInObserved !== 'maturity';
  const callLevel = note.autocall[index] ?? Infinity;
  const levels = [
    coupon === 0 ? 0 : couponBarrier,
    callLevel,
    isWatched ? knockIn : 0,
    isLast && knockIn > 0 ? strike : 0,
  ];

  function settle(level: number, state: NoteState): Settlement {
    const paysCoupon = level >= couponBarrier;
    const coupons = paysCoupon ? 1 + state.missedCoupons : 0;
    const cash = coupons * coupon;
    if (level >= callLevel) return { cash: cash + 1, slope: 0, coupons, next: 'called' };
    const knockedIn = state.knockedIn || (isWatched && level < knockIn);
    if (!isLast) {
      const missedCoupons = memory && !paysCoupon ? state.missedCoupons + 1 : 0;
      return { cash, slope: 0, coupons, next: { missedCoupons, knockedIn } };
    }
    return knockedIn && level < strike
      ? { cash: cash + level / strike, slope: 1 / strike, coupons, next: 'lost' }
      : { cash: cash + 1, slope: 0, coupons, next: 'repaid' };
  }
  const barriers = [...new Set(levels.filter((level) => level > 0 && level < Infinity))];
  const time = note.observations.times[index];
  const paidAt = note.paymentTimes?.[index] ?? time;
  const issuerMayCall = note.issuerCall?.[index] ?? false;
  return {
    kind: 'observation',
    time,
    paidAt,
    issuerMayCall,
    barriers: barriers.sort((a, b) => a - b),
    settle,
  };
}

/** The closes strictly between two observations. */
function dailyWatches({ knockIn }: Note, from: number, to: number): Observation[] {
  const days = Math.max(Math.round((to - from) * TRADING_DAYS), 1);
  const settle = (level: number, state: NoteState): Settlement => ({
    cash: 0,
    slope: 0,
    coupons: 0,
    next: level < knockIn ? { ...state, knockedIn: true } : state,
  });
  return Array.from({ length: days - 1 }, (_, day) => {
    const time = from + ((to - from) * (day + 1)) / days;
    return {
      kind: 'daily knock-in',
      time,
      paidAt: time,
      issuerMayCall: false,
      barriers: [knockIn],
      settle,
    };
  });
}

export function noteEvents(note: Note): Observation[] {
  const { times } = note.observations;
  return times.flatMap((time, k) => [
    ...(isWatchedDaily(note) ? dailyWatches(note, times[k - 1] ?? 0, time) : []),
    observationOf(note, k),
  ]);
}

function after(note: Note, { first, times }: Passage): Partial<Note> {
  const calls = note.issuerCall?.slice(first);
  const issuerCall = calls?.includes(true) ? calls : undefined;
  return { observations: { times }, autocall: note.autocall.slice(first), issuerCall };
}

const callLevels = (note: Note): number[] => note.autocall.filter((one) => one !== null);

function noteName(note: Note): string {
  if (callLevels(note).length > 0) return 'autocallable';
  const name = note.knockIn > 0 ? 'barrier reverse convertible' : 'coupon note';
  return note.issuerCall ? `callable ${name}` : name;
}

function headline(note: Note, { spots }: Market): string {
  const knockIn = note.knockIn > 0 ? `, knock-in ${level(note.knockIn)}` : '';
  return `${spots.length > 1 ? 'worst-of ' : ''}${noteName(note)}, coupon ${level(note.coupon)}${knockIn}`;
}

const WATCHED: Record<Note['knockInObserved'], string> = {
  maturity: 'at maturity',
  observations: 'on the observations',
  daily: 'daily',
};

function callTerms(note: Note): string[] {
  const levels = callLevels(note);
  if (levels.length === 0) return [];
  const [first, last] = [levels[0], levels[levels.length - 1]];
  const isFalling = levels.every((one, k) => k === 0 || one <= levels[k - 1]);
  const stepped = isFalling
    ? `at ${level(first)} stepping down to ${level(last)}`
    : `between ${level(Math.min(...levels))} and ${level(Math.max(...levels))}`;
  const some = levels.length < note.autocall.length ? ` on ${levels.length} of them` : '';
  return [`autocall ${areEqual(levels) ? `at ${level(first)}` : stepped}${some}`];
}

function phrases(note: Note, market: Market): string[] {
  const { coupon, couponBarrier, memory, knockIn, missedCoupons } = note;
  const { ended } = note.standing ?? {};
  const calls = note.issuerCall?.filter(Boolean).length;
  const worst = market.spots.length > 1 ? 'the worst of ' : '';
  const barrier = ` at or above ${level(couponBarrier)}${memory ? ' with memory' : ''}`;
  return [
    `${capitalised(noteName(note))} on ${worst}${underlyingNames(market)}`,
    ...(ended
      ? [ended]
      : [
          maturing(market, note.maturity, 'maturing'),
          datesOf(market, note.observations, 'observation'),
        ]),
    ...callTerms(note),
    ...(calls ? [`the issuer may call on ${counted(calls, 'observation')}`] : []),
    coupon === 0
      ? 'no coupon'
      : `coupon ${level(coupon)} a period${couponBarrier > 0 ? barrier : ''}`,
    ...(knockIn > 0
      ? [
          `knock-in below ${level(knockIn)} watched ${WATCHED[note.knockInObserved]}`,
          `strike ${level(note.strike)}`,
        ]
      : ['capital protected']),
    ...(note.knockedIn ? ['already knocked in'] : []),
    ...(missedCoupons > 0 ? [counted(missedCoupons, 'missed coupon')] : []),
  ];
}

export function describeSettlement(
  { coupon }: Note,
  { coupons, next }: Settlement,
  before: NoteState,
): string {
  const paid =
    coupon === 0 ? '' : coupons > 1 ? `${coupons} coupons` : coupons ? 'coupon' : 'coupon missed';
  const ending =
    typeof next === 'string'
      ? { called: 'called', repaid: 'repaid', lost: 'repaid with a loss' }[next]
      : next.knockedIn && !before.knockedIn && 'knock-in';
  return capitalised([ending, paid].filter(Boolean).join(', ') || 'no event');
}

export const NOTE_RULES: ProductRules<Note> = {
  dates: ({ observations }) => observations.times,
  events: noteEvents,
  asToday: ({ issuerCall, autocall }, index) => ({
    hasChoice: issuerCall?.[index] ?? false,
    callLevel: autocall[index] ?? undefined,
  }),
  after,
  ended: { observations: { times: [0] }, autocall: [null], issuerCall: undefined },
  headline,
  phrases,
};
