// The levels that a running contract has seen.
import { dateFault, isoDate, type Day } from '../input/dates.ts';
import { dayOf, isBusinessDay } from './calendar.ts';
import type { OptionFields } from './experiment.ts';
import type { Report } from './report.ts';
import { dayAt, yearsTo, type Timeline } from './schedules.ts';

export class LevelHistory {
  private readonly rows = new Map<Day, number[]>();
  private readonly timeline: Timeline;
  private readonly report: Report;
  /** Whether the contract came with one. Without, only today's levels are known. */
  readonly isGiven: boolean;

  constructor({ history }: OptionFields, spots: number[], timeline: Timeline, report: Report) {
    [this.timeline, this.report, this.isGiven] = [timeline, report, history !== undefined];
    const fault = history && this.read(history, spots.length);
    if (fault) report('history', fault.message, fault.suffix);
    this.rows.set(timeline.today, spots);
  }

  dateAt(time: number): string {
    return isoDate(dayAt(this.timeline, time));
  }

  /** Reports a date that is missing. `why` says what happened on it. */
  levelsAt(time: number, why: string): number[] | undefined {
    const levels = this.rows.get(dayAt(this.timeline, time));
    const lack = this.isGiven ? 'has no levels for' : 'is required, with the levels of';
    if (!levels) this.report('history', `${lack} ${this.dateAt(time)}, ${why}`);
    return levels;
  }

  /** The known days after one time and up to another, and the business days among them that are not. */
  between(from: number, to: number): { seen: [time: number, levels: number[]][]; missing: Day[] } {
    const { timeline } = this;
    const found: ReturnType<LevelHistory['between']> = { seen: [], missing: [] };
    for (let day = dayAt(timeline, from) + 1; day <= dayAt(timeline, to); day++) {
      const levels = this.rows.get(day);
      if (levels) found.seen.push([yearsTo(timeline, day), levels]);
      else if (isBusinessDay(day, timeline.calendar)) found.missing.push(day);
    }
    return found;
  }

  private read(
    { dates, levels }: NonNullable<OptionFields['history']>,
    assets: number,
  ): { message: string; suffix: string } | undefined {
    if (levels.length !== dates.length) {
      const message = `needs a row for each of the ${dates.length} dates, but has ${levels.length}`;
      return { message, suffix: '.levels' };
    }
    for (const [k, date] of dates.entries()) {
      const row = [levels[k]].flat();
      const fault = dateFault(date) ?? (this.rows.has(dayOf(date)) && `${date} is listed twice`);
      if (fault) return { message: fault, suffix: `.dates[${k}]` };
      if (row.length !== assets) {
        const message = `needs a level for each of the ${assets} assets, but has ${row.length}`;
        return { message, suffix: `.levels[${k}]` };
      }
      this.rows.set(dayOf(date), row);
    }
    return undefined;
  }
}
