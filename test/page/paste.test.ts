import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { ref } from 'vue';
import { applyPriceHistory } from '../../src-renderer/setup/draft/apply-market.ts';
import { checkDraft } from '../../src-renderer/setup/draft/check-draft.ts';
import { draftOf } from '../../src-renderer/setup/draft/from-experiment.ts';
import { pasteAssets } from '../../src-renderer/setup/draft/paste-assets.ts';
import { pasteCorrelation } from '../../src-renderer/setup/draft/paste-correlation.ts';
import { useUndo } from '../../src-renderer/setup/use-undo.ts';
import { parseExperiment } from '../../src-shared/experiment/experiment-schema.ts';
import { checkCorrelation } from '../../src-shared/finance/correlation.ts';

const NAMES = ['Oil', 'Gas', '7203'];
const form = () =>
  draftOf(
    parseExperiment({
      market: {
        rate: 0.03,
        names: NAMES,
        spots: [80, 3, 2500],
        vols: [0.3, 0.5, 0.2],
        dividends: [0.01, 0.02, 0.03],
        correlation: 0,
      },
      option: { type: 'basket', weights: [1, 2, 3], strike: 100, maturity: 1 },
      methods: [{ method: 'mc' }],
    }),
  );
const cells = (text: string) => text.split('/').map((row) => row.split('|'));

function pasted(text: string, firstColumn = 0) {
  const draft = form();
  const keys = ['name', 'spot', 'vol', 'dividend', 'weight'] as const;
  pasteAssets(draft, 0, keys.slice(firstColumn), cells(text));
  return draft.assets.map((asset) => keys.map((key) => asset[key]).join('|'));
}

describe('pasted assets', () => {
  it.each([
    ['Name|Spot|Yield|Vol/A|10|1%|25%', 'A|10|25%|1%|1'],
    ['Vol (%)|Div. yield %|Ticker|Last price/25|0.8|A|$1,010.50', 'A|1010.50|25%|0.8%|1'],
    ['|A|B/Price|10|20/Volatility|25%|30%', 'A|10|25%||1'],
    ['Yield/4%/5%', 'Oil|80|30%|4%|1'],
    ['A|5,900/B|4,950.1', 'A|5900|||1'],
    ['A|5.900/B|4.950,1', 'A|5900|||1'],
    ['A|5.900|18,5%/B|39.200|20%', 'A|5900|18.5%||1'],
    ['A|5,900/B|39,200', 'A|5900|||1'],
    ['Yield/0.1/3.1/1.8', 'Oil|80|30%|0.1%|1'],
    ['Yield/0.1/0.8', 'Oil|80|30%|0.1%|1'],
    ['Vol/4/18', 'Oil|80|4%|1%|1'],
    ['S/Q', 'S|80|30%|1%|1'],
  ])('reads %s', (text, first) => expect(pasted(text)[0]).toBe(first));

  it('updates assets by name, and adds the others', () => {
    const expected = ['Oil|81|30%|1%|1', 'Gas|4|50%|2%|2', '7203|2500|20%|3%|3', 'Coal|120|||'];
    expect(pasted('Name|Spot/Gas|4/Coal|120/Oil|81')).toEqual(expected);
    expect(pasted('Gas|4/Coal|120/Oil|81', 1)).toEqual(expected);
  });

  it('says which assets went or stayed, and asks for the correlations of new ones', () => {
    const paste = (text: string) => {
      const draft = form();
      pasteCorrelation(draft, 0, 1, cells('0.1|0.2'));
      return { notes: pasteAssets(draft, 0, ['name', 'spot', 'vol'], cells(text)), draft };
    };
    expect(paste('A|1|20/B|2|20')).toMatchObject({
      notes: ['No longer in the contract: Oil, Gas, 7203.'],
      draft: { assets: [{ name: 'A' }, { name: 'B' }], correlation: '' },
    });
    expect(paste('A/B').notes).toEqual(['Still in the contract: 7203.']);
    const { draft } = paste('Oil|81|30/Coal|120|25');
    expect(draft.correlation[0]).toEqual(['1', '0.1', '0.2', '']);
    expect(checkDraft(draft).contract).toBeUndefined();
  });

  it.each([
    ['Name|Spot|Beta/A|1|2', '"Beta" fits no column'],
    ['Name|Spot|Price/A|1|2', 'both mean the spot'],
    ['A|1/a|2', 'pasted twice'],
    ['Name|Spot|Vol', 'Only headings'],
    ['A|1|2|3|4|5', 'only 5 fit'],
  ])('refuses %s', (text, message) => expect(() => pasted(text)).toThrow(message));
});

describe('a pasted correlation', () => {
  const matrix = [
    ['1', '0.1', '0.2'],
    ['0.1', '1', '0.3'],
    ['0.2', '0.3', '1'],
  ];
  const order = fc.shuffledSubarray([0, 1, 2], { minLength: 3 });

  it('goes by its labels, in any order and along either edge', async () => {
    const edges = fc.constantFrom('both', 'no corner', 'top', 'side');
    await fc.assert(
      fc.property(order, order, edges, fc.boolean(), (rows, other, edge, triangle) => {
        const columns = edge === 'both' && !triangle ? other : rows;
        const body = rows.map((i, r) => [
          ...(edge === 'top' ? [] : [NAMES[i].toUpperCase()]),
          ...columns.map((j, c) => (triangle && c > r ? '' : matrix[i][j].replace('.', ','))),
        ]);
        const top = [...(edge === 'both' ? ['ρ'] : []), ...columns.map((j) => NAMES[j])];
        const draft = form();
        pasteCorrelation(draft, 1, 2, edge === 'side' ? body : [top, ...body]);
        expect(draft.correlation).toEqual(matrix);
      }),
      { seed: 1 },
    );
  });

  it.each([
    ['|Oil|Gass/Oil|1|0.5/Gass|0.5|1', 'Did you mean "Gas"'],
    ['|Oil|Oil/Oil|1|0.5/Gas|0.5|1', 'stands twice'],
    ['Oil|Gas|7203/1|0.1|0.2/0.1|1|0.3', 'both edges'],
  ])('refuses %s', (text, message) => {
    expect(() => pasteCorrelation(form(), 0, 0, cells(text))).toThrow(message);
  });
});

describe('a market from a history', () => {
  it('keeps a yield only under the same name, and rounds to a valid matrix', () => {
    // Three directions in a plane make a singular matrix, which rounding can make indefinite.
    const angles = [0, 0.7123, 1.9345];
    const correlation = angles.map((a) => angles.map((b) => Math.cos(a - b)));
    const draft = form();
    const market = {
      spots: [185.63999938964844, 2, 3],
      vols: [0.1823456789, 0.2, 0.3],
      correlation,
    };
    applyPriceHistory(draft, { ...market, names: ['Gas', 'Coal', 'Tin'] });
    expect(draft.assets[0]).toMatchObject({
      name: 'Gas',
      spot: '185.64',
      vol: '18.23%',
      dividend: '2%',
      weight: '2',
    });
    expect(draft.assets.map(({ dividend }) => dividend)).toEqual(['2%', '', '']);
    const rounded = (draft.correlation as string[][]).map((row) => row.map(Number));
    expect(checkCorrelation(rounded, 3)).toBeFalsy();
  });
});

describe('the form', () => {
  it('asks what a yield of 0.8 means', () => {
    const draft = form();
    ['0.8', '80%', '0.03'].forEach((text, i) => (draft.assets[i].dividend = text));
    expect(checkDraft(draft).issues).toEqual([
      { field: 'market.dividends[0]', message: expect.stringContaining('Write 0.8% or 80%') },
    ]);
  });

  it('undoes and redoes step by step', () => {
    const typed = ref({ text: 'a' });
    const { replace, undo, redo } = useUndo(typed);
    typed.value.text = 'b';
    replace({ text: 'c' });
    const seen = [undo, undo, undo, redo, redo].map((move) => (move(), typed.value.text));
    expect(seen).toEqual(['b', 'a', 'a', 'b', 'c']);
  });
});
