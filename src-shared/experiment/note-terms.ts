import { counted } from '../api/wording.ts';
import type { Note } from '../finance/problem.ts';
import { LIMITS } from '../input/limits.ts';
import { looksLikeDate } from '../input/dates.ts';
import type { OptionFields } from './experiment.ts';
import type { Report } from './report.ts';
import { readSchedule, type Maturity } from './times.ts';

type NoteTerms = Omit<Note, 'type' | 'maturity' | 'strike'>;

/** A schedule counted back has no first date, so only a dated note that has fixed can have a past. */
function mayListPastLevels({ observations, maturity, fixings }: OptionFields): boolean {
  return !observations?.times && looksLikeDate(String(maturity)) && Array.isArray(fixings);
}

function callLevels(
  fields: OptionFields,
  { times, past }: { times: number[]; past: number },
  report: Report,
): Note['autocall'] {
  const { autocall = null } = fields;
  if (!Array.isArray(autocall)) return times.map(() => autocall);
  const wanted = past + times.length;
  if (autocall.length < wanted || (autocall.length > wanted && !mayListPastLevels(fields))) {
    const included = past > 0 ? 'past ones and the maturity' : 'the maturity';
    report(
      'autocall',
      `needs a level or null for each of the ${counted(wanted, 'observation')}, ${included} included, but has ${autocall.length}`,
    );
  }
  return autocall.slice(-times.length);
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

/** The terms that only a note has, with their defaults filled in. */
export function completeNote(
  fields: OptionFields,
  maturity: Maturity,
  assets: number,
  report: Report,
): NoteTerms | undefined {
  if (assets > LIMITS.noteAssets) {
    report('type', `a note takes up to ${LIMITS.noteAssets} assets, not ${assets}`);
  }
  if (!fields.fixings)
    report('fixings', 'is required for a note: "spots", or a level for each asset');
  if (fields.knockInObserved && fields.knockIn === undefined) {
    report('knockIn', 'is required, since knockInObserved is given');
  }
  if (!fields.observations) {
    report('observations', 'is required for a note: a schedule such as {"every": "3M"}');
    return undefined;
  }
  const schedule = readSchedule(
    'observations',
    fields.observations,
    maturity,
    LIMITS.observations,
    report,
  );
  if (!schedule) return undefined;
  const note: NoteTerms = {
    observations: { times: schedule.times },
    coupon: fields.coupon ?? 0,
    couponBarrier: fields.couponBarrier ?? 0,
    memory: fields.memory ?? false,
    autocall: callLevels(fields, schedule, report),
    knockIn: fields.knockIn ?? 0,
    knockInObserved: fields.knockInObserved ?? 'maturity',
    missedCoupons: fields.missedCoupons ?? 0,
    knockedIn: fields.knockedIn ?? false,
  };
  checkState(note, schedule.past, report);
  return note;
}
