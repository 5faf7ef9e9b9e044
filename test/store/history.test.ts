import { describe, expect, it } from 'vitest';
import type { HistoryQuery } from '../../src-shared/api/api.ts';
import { marketDifferences } from '../../src-shared/api/history-rows.ts';
import { placeholder } from '../support/stored.ts';
import { scratch, testStore } from '../support/workbench.ts';

function notebook() {
  const store = testStore(scratch().database);
  store.records.insert(placeholder({ name: 'Écart 50%', tags: ['desk', 'fx'] }));
  store.records.insert(
    placeholder({ name: "basket'); DROP TABLE tasks; --", notes: 'See Monday' }),
  );
  store.records.insert(placeholder({ name: 'a_b', tags: ['desk'], status: 'failed' }));
  const ids = (query: HistoryQuery) => store.history.list(query).rows.map((row) => row.id);
  return { store, ids };
}

describe('the history', () => {
  it('searches names, notes, tags and ids as plain text, in any letter case', () => {
    const { ids } = notebook();
    expect(ids({ search: 'écART' })).toEqual([1]);
    expect(ids({ search: '50%' })).toEqual([1]);
    expect(ids({ search: 'é%t' })).toEqual([]);
    expect(ids({ search: '_' })).toEqual([3]);
    expect(ids({ search: "monday '); drop" })).toEqual([2]);
    expect(ids({ search: 'desk' })).toEqual([3, 1]);
    expect(ids({ search: '#2' })).toEqual([2]);
    expect(ids({ search: 'desk monday' })).toEqual([]);
  });

  it('tells apart and finds runs that differ only in their market', () => {
    const store = testStore(scratch().database);
    const surface = (wing) => ({ times: [1], strikes: [[30, 60, 90]], vols: [[wing, 0.4, 0.4]] });
    for (const vol of [0.4, 0.35, surface(0.5), surface(0.51)]) {
      const entry = placeholder();
      entry.tasks[0].problem.market.vols[0] = vol;
      store.records.insert(entry);
    }
    const rowsOf = (search) => store.history.list({ search, descending: false }).rows;
    const differences = (rows) => [...marketDifferences(rows).values()];
    expect(differences(rowsOf('').slice(0, 2))).toEqual(['vols 40% and 20%', 'vols 35% and 20%']);
    expect([rowsOf('vol 35%'), rowsOf('0.35')]).toMatchObject([[{ id: 2 }], [{ id: 2 }]]);
    const [one, other] = differences(rowsOf('surface'));
    expect([rowsOf(one), rowsOf(other)]).toMatchObject([[{ id: 3 }], [{ id: 4 }]]);
  });

  it('filters, sorts and pages', () => {
    const { store, ids } = notebook();
    expect(ids({ tag: 'desk', status: 'done' })).toEqual([1]);
    expect(ids({ tag: 'des' })).toEqual([]);
    expect(ids({ optionType: 'basket' })).toEqual([]);
    expect(ids({ sort: 'name', descending: false })).toEqual([3, 2, 1]);
    expect(store.history.list({ offset: 1, limit: 1 })).toMatchObject({
      total: 3,
      rows: [{ id: 2, taskCount: 3, finishedCount: 3, seconds: 1.5 }],
      tags: ['desk', 'fx'],
    });
  });

  it('sorts and searches by the contract and its best price', () => {
    const { store, ids } = notebook();
    const entry = placeholder();
    for (const { problem } of entry.tasks) problem.market.names = ['Öl', 'Gold'];
    const valuation = { ...entry.outcomes[0].valuation!, price: 0.25 };
    store.records.insert({
      ...entry,
      outcomes: entry.outcomes.with(0, { status: 'done', valuation }),
    });
    store.records.insert({
      ...placeholder(),
      outcomes: entry.tasks.map(() => ({ status: 'queued' })),
    });
    expect(ids({ search: 'öl exchange 0.25' })).toEqual([4]);
    expect(ids({ sort: 'price', descending: false })).toEqual([4, 3, 2, 1, 5]);
    expect(ids({ sort: 'underlyings' })[0]).toBe(4);
  });

  it("keeps a loss point's period", () => {
    const { store } = notebook();
    const point = { model: 0, epoch: 1, total: 2, terms: { event: 2 } };
    const points = [point, { ...point, epoch: 2, period: 3, periods: 9 }];
    store.records.addLosses({ id: 1, task: 0 }, points);
    expect(store.records.losses({ id: 1, task: 0 })).toStrictEqual(points);
  });

  it('changes only the annotations given, and finds the new ones', () => {
    const { store, ids } = notebook();
    store.history.annotate(1, { name: 'Renamed', notes: 'Tuesday' });
    expect(store.history.summary(1)).toMatchObject({ name: 'Renamed', tags: ['desk', 'fx'] });
    expect(ids({ search: 'tuesday fx' })).toEqual([1]);
    expect(ids({ search: 'écart' })).toEqual([]);
  });

  it('undoes a deletion for a month, and never reuses an id', () => {
    const { store, ids } = notebook();
    const before = store.records.get(3);
    store.history.remove([3]);
    expect(() => store.records.get(3)).toThrow('There is no experiment 3');
    store.history.undoRemove([3]);
    expect(store.records.get(3)).toEqual(before);

    store.history.remove([3], new Date(Date.now() - 31 * 86_400_000));
    store.history.remove([2]);
    expect(() => store.history.undoRemove([2, 3])).toThrow('There is no experiment 3');
    expect(ids({})).toEqual([1]);
    expect(store.db.all('SELECT DISTINCT experiment FROM tasks')).toHaveLength(2);
    expect(store.records.insert(placeholder())).toBe(4);
  });

  it('stores a result once, however often it arrives', () => {
    const store = testStore(scratch().database);
    const entry = placeholder();
    const outcomes = entry.tasks.map(() => ({ status: 'queued' as const }));
    const id = store.records.insert({ ...entry, outcomes });
    store.runs.finishTask({ id, task: 0 }, entry.outcomes[0]);
    store.runs.finishTask({ id, task: 0 }, { ...entry.outcomes[0], seconds: 99 });
    expect(store.records.get(id)).toMatchObject({ finishedCount: 1, seconds: 0.5 });
  });

  it('gives a run the same time whichever task finishes first', () => {
    const store = testStore(scratch().database);
    const entry = placeholder();
    const outcomes = entry.tasks.map(() => ({ status: 'queued' as const }));
    const claim = store.runs.claim(() => store.records.insert({ ...entry, outcomes }));
    const times = [0.1, 0.2, 0.3];
    for (const task of [2, 1, 0])
      store.runs.finishTask({ id: claim.id, task }, { ...entry.outcomes[0], seconds: times[task] });
    store.runs.release(claim, 'interrupted');
    expect(store.records.get(claim.id).seconds).toBe(0.1 + 0.2 + 0.3);
  });
});
