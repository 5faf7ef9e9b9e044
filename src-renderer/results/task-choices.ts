import type { Result } from '../../src-shared/finance/results.ts';
import type { Choice } from '../controls/choices.ts';

/** The tasks whose results pass a test, by their index. The case is named when there are several. */
export function taskChoices(
  results: Result[],
  passes: (result: Result) => boolean,
): Choice<number>[] {
  const severalCases = results.some((result) => result.case !== results[0].case);
  const nameOf = ({ label, case: where, repeat }: Result): string =>
    [
      label,
      ...(severalCases ? [where] : []),
      ...(repeat === undefined ? [] : [`repeat ${repeat}`]),
    ].join(', ');
  return results.flatMap((result, value) =>
    passes(result) ? { value, label: nameOf(result) } : [],
  );
}

export function trains({ method, status }: Result): boolean {
  return method === 'sdbs' && status !== 'unsupported';
}
