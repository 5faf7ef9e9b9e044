// Marks a book of notes on ten invented surfaces, and times a book ten times as large.
import { noteBook } from './book-cases.ts';
import { withScratchWorkbench } from './book-support.ts';
import { runAndWait, secondsFor } from './workbench-timing.ts';

export function run(): Promise<void> {
  return withScratchWorkbench(async (workbench) => {
    const marked = async (
      count: number,
      method: object,
      measures: string[] = [],
    ): Promise<number> => {
      let errors: number[] = [];
      const seconds = await secondsFor(async () => {
        const id = await runAndWait(workbench, {
          ...noteBook(count),
          measures,
          methods: [method],
        });
        errors = (await workbench.api.show({ id })).results.map(
          ({ stderr }) => 1e4 * (stderr?.price ?? NaN),
        );
      });
      console.log(
        `${count} notes by ${JSON.stringify(method)}, with ${['Δ', ...measures].join(' and ')}: ${seconds.toFixed(1)} s, worst standard error ${Math.max(...errors).toFixed(2)} bp`,
      );
      return seconds;
    };
    await marked(100, { method: 'auto' }, ['vega']);
    // Few paths, so that any cost of the book itself would show.
    const quick = { method: 'mc', paths: 4096 };
    const [hundred, thousand] = [await marked(100, quick), await marked(1000, quick)];
    console.log(`1,000 notes take ${(thousand / hundred).toFixed(1)} times as long as 100`);
  });
}
