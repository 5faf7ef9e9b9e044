import { counted } from '../api/wording.ts';
import { FRESH } from '../finance/events.ts';
import type { Note, Standing } from '../finance/problem.ts';
import { dateOf, endedProduct, settleToday } from '../finance/standing.ts';
import { describeSettlement } from '../finance/products/note.ts';
import { LIMITS } from '../input/limits.ts';
import { looksLikeDate } from '../input/dates.ts';
import type { OptionFields } from './experiment.ts';
import { noteLife, type Reading } from './life.ts';
import { issuerCalls, noteDates } from './note-dates.ts';
import type { Report } from './report.ts';
import { isToCome, isToday, paymentTime } from './schedules.ts';

type NoteTerms = Omit<Note, 'type' | 'maturity' | 'strike'>;

/** A schedule counted back has no first date, so only a dated note that has fixed can have a past. */
function mayListPastLevels({ observations, maturity, fixings, start }: OptionFields): boolean {
  return (
    !observations?.times && !start && looksLikeDate(String(maturity)) && Array.isArray(fixings)
  );
}

/** One for each of `all`. */
function callLevels({ fields, report }: Reading, all: number[]): Note['autocall'] {
  const { autocall = null } = fields;
  if (!Array.isArray(autocall)) return all.map(() => autocall);
  const wanted = all.length;
  if (autocall.length < wanted || (autocall.length > wanted && !mayListPastLevels(fields))) {
    const included =
      wanted > 1 && !isToCome(all[0]) ? 'past ones and the maturity' : 'the maturity';
    report(
      'autocall',
      `needs a level or null for each of the ${counted(wanted, 'observation')}, ${included} included, but has ${autocall.length}`,
    );
  }
  return autocall.slice(-wanted);
}

function checkState(note: NoteTerms, pastListed: number, report: Report): void {
  const { missedCoupons } = note;
  if (missedCoupons > 0 && !note.memory) {
    report('missedCoupons', 'must be 0, since a note without memory never pays them');
  } else if (missedCoupons > 0 && note.couponBarrier === 0) {
    report('missedCoupons', 'must be 0, since a note without a couponBarrier misses none');
  } else if (pastListed > 0 && missedCoupons > pastListed) {
    report('missedCoupons', `is more than the ${counted(pastListed, 'past observation')}`);
  }
  if (note.knockedIn && note.knockIn === 0) {
    report('knockedIn', 'cannot be true, since the note has no knockIn level');
  } else if (note.knockedIn && note.knockInObserved === 'maturity') {
    report('knockedIn', 'cannot be true yet, since the knock-in is watched only at maturity');
  }
}

/** Set when today may be an observation, and would then matter. */
function doubtAboutToday(note: Note, { fields: { autocall }, history }: Reading): string[] {
  const callLevel = Array.isArray(autocall) ? autocall.at(-note.autocall.length - 1) : autocall;
  const outcome = settleToday(note, history.levelsAt(0, 'today')!, callLevel ?? undefined);
  const { next } = outcome;
  const isSame =
    typeof next === 'object' &&
    next.knockedIn === note.knockedIn &&
    next.missedCoupons === note.missedCoupons;
  const text = describeSettlement(note, outcome, note).toLowerCase();
  return isSame
    ? []
    : [
        `Steps back from the maturity land on the valuation date, which was not taken as an observation. If it is one, the spots decide it: ${text}. To count it, set "start".`,
      ];
}

/** The note that is left of `whole`, which has all of its dates. */
function fromToday(whole: Note, reading: Reading, warnings: string[]): Note {
  const { fields, timeline, history } = reading;
  const all = whole.observations.times;
  const first = all.findIndex((time, k) => isToCome(time) || k === all.length - 1);
  const lived = history.isGiven ? noteLife(whole, reading) : undefined;
  const paidAt = (time: number): number => paymentTime(timeline, time, fields.paymentLag);
  const today = isToday(all[first - 1]) && dateOf(whole, first - 1, paidAt(0));
  const said = [...warnings, ...(lived?.standing.warnings ?? [])];
  const standing: Standing = {
    ...lived?.standing,
    ...(today && !lived?.standing.ended && { today: { ...today, ...(lived && { isSeen: true }) } }),
    ...(said.length > 0 && { warnings: said }),
  };
  const { issuerCall = [], ...terms } = whole;
  const calls = issuerCall.map((may, k) => may && k < all.length - 1).slice(first);
  const note: Note = {
    ...terms,
    ...lived?.state,
    observations: { times: all.slice(first) },
    autocall: whole.autocall.slice(first),
    ...(calls.includes(true) && { issuerCall: calls }),
    ...(fields.paymentLag && { paymentTimes: all.slice(first).map(paidAt) }),
    ...(Object.keys(standing).length > 0 && { standing }),
  };
  return standing.ended ? endedProduct({ ...note, ...FRESH }, standing) : note;
}

/** `common` holds the terms that every product has. */
export function completeNote(
  common: Pick<Note, 'maturity' | 'fixings' | 'notional'>,
  strike: number | undefined,
  assets: number,
  reading: Reading,
): Note | undefined {
  const { fields, report } = reading;
  if (assets > LIMITS.noteAssets) {
    report('type', `a note takes up to ${LIMITS.noteAssets} assets, not ${assets}`);
  }
  if (!fields.fixings)
    report('fixings', 'is required for a note: "spots", or a level for each asset');
  if (fields.knockInObserved && fields.knockIn === undefined) {
    report('knockIn', 'is required, since knockInObserved is given');
  }
  const dates = noteDates(reading);
  if (!dates) return undefined;

  const { all, beforeStart, warnings } = dates;
  const terms: NoteTerms = {
    observations: { times: all.slice(beforeStart) },
    coupon: fields.coupon ?? 0,
    couponBarrier: fields.couponBarrier ?? 0,
    memory: fields.memory ?? false,
    autocall: callLevels(reading, all).slice(beforeStart),
    knockIn: fields.knockIn ?? 0,
    knockInObserved: fields.knockInObserved ?? 'maturity',
    missedCoupons: fields.missedCoupons ?? 0,
    knockedIn: fields.knockedIn ?? false,
    issuerCall: issuerCalls(all, reading).slice(beforeStart),
  };
  const past = all.slice(0, -1).filter((time) => !isToCome(time)).length;
  if (!reading.history.isGiven) checkState(terms, past, report);
  if (!strike || !common.fixings) return undefined;
  const whole: Note = { type: 'autocallable', ...common, ...terms, strike };
  const doubts = dates.isTodayInDoubt ? doubtAboutToday(whole, reading) : [];
  return fromToday(whole, reading, [...warnings, ...doubts]);
}
