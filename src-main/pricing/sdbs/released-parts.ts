// A run that the second release paused holds its finished members in that release's shapes.
import { buildGreeks } from '../../../src-shared/finance/measures.ts';
import type { Greeks } from '../../../src-shared/finance/results.ts';
import type { Estimate, Member } from './ensemble.ts';

/** A European member's Greeks were lists, with any risk measures beside them. */
interface Listed {
  own: number[];
  corrected?: { values: number[]; errors: number[] };
  risk?: Estimate;
}

interface Released extends Partial<Listed> {
  parameters?: number[];
  /** A European family's member. */
  model?: Released;
  cases?: Listed[];
  /** With dates: more of the result, for the problem and then for each case. */
  sidelights?: object[];
}

function fromList(list: number[]): Greeks {
  let next = 0;
  return buildGreeks(list.length / 2 - 1, [], () => list[next++]);
}

function fromLists({ own, corrected, risk }: Listed): Estimate {
  return {
    own: { ...risk?.own, ...fromList(own) },
    corrected: corrected && {
      ...risk?.corrected,
      ...fromList(corrected.values),
      stderr: { ...risk?.corrected?.stderr, ...fromList(corrected.errors) },
    },
  };
}

export function upgraded<Part extends Member>(part: Part): Part {
  const { model, sidelights, ...rest } = part as unknown as Released;
  const { parameters, cases } = { ...rest, ...model };
  if (sidelights) {
    const each = cases?.map((one, c) => ({ ...one, ...sidelights[c + 1] }));
    return { ...part, ...sidelights[0], cases: each, sidelights: undefined };
  }
  if (!parameters) return part;
  const own = fromLists((model ?? rest) as Listed);
  const member = { ...rest, ...model, ...own, numbers: parameters, cases: cases?.map(fromLists) };
  return { ...member, parameters: undefined } as unknown as Part;
}
