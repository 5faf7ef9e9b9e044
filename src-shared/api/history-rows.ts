import type { HistoryRow } from './api.ts';
import { groupBy } from '../group-by.ts';

type Listed = Pick<HistoryRow, 'id' | 'terms' | 'underlyings' | 'market'>;

const partsOf = ({ market }: Listed): string[] => market.split(/[;:] /);

/** By id: the parts of a run's market that set it apart from the other runs of its contract. */
export function marketDifferences(rows: Listed[]): Map<number, string> {
  const twins = groupBy(rows, ({ terms, underlyings }) => `${terms}\n${underlyings}`);
  return new Map(
    [...twins.values()].flatMap((group) => {
      const shared = group.map(partsOf).reduce((a, b) => a.filter((part) => b.includes(part)));
      return group.map((row): [number, string] => [
        row.id,
        partsOf(row)
          .filter((part) => !shared.includes(part))
          .join('; '),
      ]);
    }),
  );
}
