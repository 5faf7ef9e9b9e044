// What a contract's history has decided so far.
import { counted } from '../api/wording.ts';
import { FRESH } from '../finance/events.ts';
import { observationOf, isWatchedDaily, describeSettlement } from '../finance/products/note.ts';
import { payoff, underlying } from '../finance/payoff.ts';
import type { Life, Note, NoteState, Option, Standing } from '../finance/problem.ts';
import { performances } from '../finance/unit-problem.ts';
import { isoDate, type Day } from '../input/dates.ts';
import type { OptionFields } from './experiment.ts';
import { LevelHistory } from './history.ts';
import type { Report } from './report.ts';
import { isToCome, paymentTime, yearsTo, type Timeline } from './schedules.ts';

/** A contract's dates and levels, for the terms that are still being read. */
export interface Reading {
  fields: OptionFields;
  timeline: Timeline;
  history: LevelHistory;
  fixings?: number[];
  report: Report;
}

type Entry = Life['dates'][number];

/** Writes down the dates that have passed, and what they paid. */
class Diary {
  private readonly reading: Reading;
  private readonly dates: Entry[] = [];
  private readonly due: NonNullable<Standing['due']> = [];

  constructor(reading: Reading) {
    const { timeline, fixings } = (this.reading = reading);
    if (timeline.start === undefined || !fixings) return;
    this.add(yearsTo(timeline, timeline.start), fixings, 'Start');
  }

  /** `cash` is for a notional of 1. */
  add(time: number, levels: number[], event: string, cash = 0): void {
    const { timeline, history, fields } = this.reading;
    const paidAt = paymentTime(timeline, time, fields.paymentLag);
    const paid = cash !== 0 && { paid: history.dateAt(paidAt) };
    const amount = cash * (fields.notional ?? 1);
    this.dates.push({ date: history.dateAt(time), levels, event, amount, ...paid });
    if (paid && isToCome(paidAt)) this.due.push({ time: paidAt, amount: cash });
  }

  standing(state: NoteState, ended?: Standing['ended']): Standing {
    const { dates, due } = this;
    const payments = dates.flatMap(({ paid, amount }) => (paid ? { date: paid, amount } : []));
    return {
      ...(due.length > 0 && { due }),
      ...(ended && { ended }),
      life: { status: ended ?? 'alive', ...state, payments, dates },
    };
  }
}

function checkTypedState({ fields, report }: Reading, state: NoteState): void {
  for (const key of ['missedCoupons', 'knockedIn'] as const) {
    if ((fields[key] ?? state[key]) === state[key]) continue;
    report(key, `is ${fields[key]}, but the history makes it ${state[key]}. Leave it out`);
  }
}

/** Lives through `note`, which has all of its dates, from a fresh state up to today. */
export function noteLife(note: Note, reading: Reading): { state: NoteState; standing: Standing } {
  const { timeline, history, report } = reading;
  const diary = new Diary(reading);
  const worstOf = (levels: number[]): number => underlying(note, performances(note, levels));
  const isDaily = isWatchedDaily({ ...note, ...FRESH });
  if (timeline.start === undefined && (isDaily || !reading.fields.observations?.times)) {
    report('start', 'is required with a history, to tell which dates have passed');
  }

  let [state, since] = [FRESH, yearsTo(timeline, timeline.start ?? timeline.today)];
  let ended: Standing['ended'];
  const unseen: Day[] = [];
  for (const [k, time] of note.observations.times.entries()) {
    if (isDaily && !state.knockedIn) {
      const { seen, missing } = history.between(since, Math.min(time, 0));
      const breach = seen.find(([at, levels]) => at < time && worstOf(levels) < note.knockIn);
      if (breach) diary.add(...breach, 'Knock-in');
      state = { ...state, knockedIn: breach !== undefined };
      unseen.push(...missing);
    }
    const levels = !isToCome(time) && history.levelsAt((since = time), 'an observation date');
    if (!levels) break;
    const settled = observationOf(note, k).settle(worstOf(levels), state);
    diary.add(time, levels, describeSettlement(note, settled, state), settled.cash);
    const { next } = settled;
    if (typeof next === 'object') {
      state = next;
      continue;
    }
    const missedCoupons = settled.coupons > 0 || !note.memory ? 0 : state.missedCoupons + 1;
    state = { missedCoupons, knockedIn: state.knockedIn || next === 'lost' };
    ended = next === 'called' ? 'called' : 'matured';
    break;
  }
  checkTypedState(reading, state);

  const standing = diary.standing(state, ended);
  if (unseen.length > 0 && !state.knockedIn && ended !== 'called') {
    const days = counted(unseen.length, 'business day');
    standing.warnings = [
      `The knock-in is watched daily, and the history lacks ${days}, first ${isoDate(unseen[0])}. They count as no knock-in.`,
    ];
  }
  return { state, standing };
}

/** `past` are the averaging dates up to today. A geometric option takes geometric means. */
export function optionLife(
  option: Option,
  past: number[],
  reading: Reading,
): Pick<Option, 'averaged' | 'standing'> {
  const { history, timeline } = reading;
  const diary = new Diary(reading);
  const rows: number[][] = [];
  for (const time of past) {
    const levels = history.levelsAt(time, 'an averaging date');
    if (!levels) return {};
    diary.add(time, levels, 'Averaging');
    rows.push(levels);
  }
  const [into, back] = option.type === 'geometric' ? [Math.log, Math.exp] : [Number, Number];
  const means = rows.at(0)?.map((_, i) => {
    return back(rows.reduce((total, row) => total + into(row[i]), 0) / rows.length);
  });
  const averaged = means && { averaged: { count: rows.length, means } };
  if (!history.isGiven) return { ...averaged };
  if (isToCome(timeline.years)) return { ...averaged, standing: diary.standing(FRESH) };

  const last = means ?? history.levelsAt(timeline.years, 'the maturity');
  if (last) diary.add(timeline.years, last, 'Expiry', payoff(option, performances(option, last)));
  return { standing: diary.standing(FRESH, 'matured') };
}
