import type {
  PriceHistoryOption,
  PriceHistoryReading,
} from '../../src-shared/api/price-history.ts';

/** Where one step of the reading tells what it guessed, and what it doubts. */
export interface Notes {
  guess: (option: PriceHistoryOption, value: string) => void;
  warn: (message: string) => void;
}

/** All that the user is told about a reading. It is kept even if the reading fails. */
export class Report {
  available: string[] = [];
  leftOut: PriceHistoryReading['leftOut'] = [];
  readonly sheets = new Set<string>();
  readonly warnings = new Set<string>();
  private readonly sources = new Set<string>();
  private readonly guesses = new Map<PriceHistoryOption, Map<string, Set<string>>>();

  /** For one of several files, or else for the whole. */
  notes(source = ''): Notes {
    if (source) this.sources.add(source);
    return {
      guess: (option, value) => {
        const values = this.guesses.get(option) ?? new Map<string, Set<string>>();
        this.guesses.set(
          option,
          values.set(value, (values.get(value) ?? new Set<string>()).add(source)),
        );
      },
      warn: (message) => void this.warnings.add(source ? `${source}: ${message}` : message),
    };
  }

  reading(): PriceHistoryReading {
    const guesses = [...this.guesses].flatMap(([option, values]) =>
      [...values].map(([value, files]) =>
        files.has('') || files.size === this.sources.size
          ? { option, value }
          : { option, value, files: [...files] },
      ),
    );
    return { guesses, available: this.available, leftOut: this.leftOut, sheets: [...this.sheets] };
  }
}
