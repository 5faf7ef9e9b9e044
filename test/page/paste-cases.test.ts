import { expect, it } from 'vitest';
import type { Draft } from '../../src-renderer/setup/draft/draft.ts';
import { pasteCases } from '../../src-renderer/setup/draft/paste-cases.ts';

function pasted(text: string) {
  const draft = { caseColumns: ['label', 'strike'], cases: [] } as unknown as Draft;
  pasteCases(
    draft,
    0,
    0,
    text.split('/').map((row) => row.split('|')),
  );
  return draft;
}

it('pastes cases by their headings, or else by position', () => {
  expect(pasted('Maturity|strike/2|90')).toEqual({
    caseColumns: ['label', 'strike', 'maturity'],
    cases: [{ maturity: '2', strike: '90' }],
  });
  expect(pasted('Rate/0.1/3.1').cases).toEqual([{ rate: '0.1%' }, { rate: '3.1%' }]);
  expect(pasted('Rate|90/Base|95').cases[0]).toEqual({ label: 'Rate', strike: '90' });
});

it('refuses pasted cases that fit no column', () => {
  expect(() => pasted('Strike|Beta/90|1')).toThrow('"Beta" fits no column');
  expect(() => pasted('Label|Strike')).toThrow('Only headings');
  expect(() => pasted('Low|90|2')).toThrow('More columns');
});
