// The default grid's errors on drawn contracts, none of which played a part in choosing its defaults.
import { Random } from '../src-main/math/random.ts';
import { dot, norm, range, scale } from '../src-main/math/vectors.ts';
import { price, whyUnsupported } from '../src-main/pricing/price.ts';
import { parseFlatProblem } from '../src-shared/experiment/experiment-schema.ts';
import type { MethodSettings } from '../src-shared/experiment/method-settings.ts';
import { BASIC_MEASURES, FLAT_MEASURES } from '../src-shared/finance/measures.ts';
import type { FlatProblem } from '../src-shared/finance/problem.ts';
import type { Valuation } from '../src-shared/finance/results.ts';
import { evenly } from './dated-cases.ts';
import { errorIn } from './dated-support.ts';

const FDM = { method: 'fdm' } as const;
const QUADRATURE = { method: 'quadrature' } as const;
const WEIGHTED = ['basket', 'geometric'];
const RAINBOWS = ['best-of', 'worst-of'];
const BASIS_POINT = 1e-4;

/** Each row draws from its own stream. */
class Draws extends Random {
  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  market(assets: number): object {
    const each = (low: number, high: number): number[] =>
      range(assets).map(() => this.between(low, high));
    const rows = range(assets).map(() => {
      const row = [1.5 + this.normal(), ...range(assets).map(() => this.normal())];
      return scale(row, 1 / norm(row));
    });
    return {
      rate: this.between(0.01, 0.08),
      spots: each(90, 110),
      vols: each(0.15, 0.45),
      dividends: each(0, 0.08),
      correlation: rows.map((a, i) => rows.map((b, j) => (i === j ? 1 : dot(a, b)))),
    };
  }

  option(type: string, assets: number): { maturity: number } & Record<string, unknown> {
    return {
      type,
      weights: WEIGHTED.includes(type) ? range(assets).map(() => 1 / assets) : undefined,
      right: this.uniform() < 0.5 ? 'call' : 'put',
      strike: this.between(90, 110),
      maturity: this.between(0.25, 3),
    };
  }
}

async function valued(problem: FlatProblem, settings: MethodSettings): Promise<Valuation> {
  return (await price({ problem, settings, measures: FLAT_MEASURES })).valuation;
}

function finer({ settings }: Valuation, factor: number): MethodSettings {
  const [spaceSteps, timeSteps] = [settings?.spaceSteps, settings?.timeSteps].map((steps) =>
    Math.round(factor * Number(steps)),
  );
  return { ...FDM, spaceSteps, timeSteps };
}

async function compare(name: string, problems: FlatProblem[]): Promise<void> {
  const pairs: [Valuation, Valuation][] = [];
  for (const problem of problems) {
    const found = await valued(problem, FDM);
    const hasReference = !whyUnsupported({ problem, settings: QUADRATURE });
    pairs.push([found, await valued(problem, hasReference ? QUADRATURE : finer(found, 1.7))]);
  }
  const cells = [
    ['price'] as const,
    ['delta'] as const,
    ['gamma', 'theta'] as const,
    FLAT_MEASURES,
  ];
  const worst = cells.map((names) => {
    const errors = pairs.map((pair) => errorIn(names, ...pair));
    const within = errors.filter((error) => error <= 1e-4).length;
    return `${names[0]} ${Math.max(...errors).toExponential(1)} (${within})`;
  });
  const warned = pairs.filter(([{ warnings }]) => warnings?.some((text) => !/today/.test(text)));
  console.log(`${name}, ${pairs.length} drawn: ${worst.join(', ')}, ${warned.length} warned`);
}

function drawnOptions(
  assets: number,
  types: string[],
  count: number,
  style: 'European' | 'Bermudan' | 'American',
): FlatProblem[] {
  const draws = new Draws(2027, assets, count, style.charCodeAt(0), types.join().length);
  return range(count).map((k) => {
    const option = draws.option(types[k % types.length], assets);
    const dates = evenly(option.maturity, Math.round(draws.between(2, 24)));
    const exercise = { European: undefined, Bermudan: dates, American: 'american' }[style];
    return parseFlatProblem({ market: draws.market(assets), option: { ...option, exercise } });
  });
}

async function compareOptions(rows: Parameters<typeof drawnOptions>[]): Promise<void> {
  for (const row of rows) {
    const [assets, types, , style] = row;
    await compare(`${style} ${types.join(', ')} on ${assets}`, drawnOptions(...row));
  }
}

export const european = (): Promise<void> =>
  compareOptions([
    [1, ['basket'], 20, 'European'],
    [2, WEIGHTED, 40, 'European'],
    [2, RAINBOWS, 40, 'European'],
    [3, WEIGHTED, 8, 'European'],
    [3, RAINBOWS, 10, 'European'],
  ]);

export const bermudan = (): Promise<void> =>
  compareOptions([
    [1, ['basket'], 10, 'Bermudan'],
    [2, ['geometric'], 10, 'Bermudan'],
    [2, ['basket', ...RAINBOWS], 12, 'Bermudan'],
    [3, ['geometric'], 4, 'Bermudan'],
  ]);

export const american = (): Promise<void> =>
  compareOptions([
    [1, ['basket'], 10, 'American'],
    [2, ['geometric'], 6, 'American'],
    [2, RAINBOWS, 2, 'American'],
    [3, ['geometric'], 3, 'American'],
  ]);

/** Two assets at or near a correlation of ±1, or with a vol × √maturity of 2.5 to 5. */
export async function hardMarkets(): Promise<void> {
  const draws = new Draws(2027);
  for (const settings of [FDM, { ...FDM, spaceSteps: 100 }]) {
    let [off, silent] = [0, 0];
    const count = 80;
    for (const k of range(count)) {
      const option = { ...draws.option([...WEIGHTED, ...RAINBOWS][k % 4], 2), maturity: 4 };
      const hard =
        k < count / 2
          ? { correlation: [1, -1, 0.999, -0.999, 0.99][k % 5] }
          : { vols: [draws.between(1.25, 2.5), draws.between(0.25, 2.5)] };
      const problem = parseFlatProblem({ market: { ...draws.market(2), ...hard }, option });
      const found = await valued(problem, settings);
      if (errorIn(BASIC_MEASURES, found, await valued(problem, { method: 'auto' })) <= 0.01)
        continue;
      off++;
      if (!found.warnings) silent++;
    }
    console.log(
      `${JSON.stringify(settings)} on ${count} hard markets: ${off} off by over 1%, ${silent} of them with no warning`,
    );
  }
}

function drawnNote(draws: Draws, assets: number, knockInObserved: string): FlatProblem {
  const dates = knockInObserved === 'daily' ? 4 : Math.round(draws.between(4, 20));
  const step = draws.between(0, 0.015);
  return parseFlatProblem({
    market: draws.market(assets),
    option: {
      type: 'autocallable',
      fixings: range(assets).map(() => 100),
      maturity: dates / 4,
      observations: evenly(dates / 4, dates),
      coupon: draws.between(0.01, 0.04),
      couponBarrier: draws.between(0.65, 0.9),
      memory: draws.uniform() < 0.5,
      autocall: range(dates).map((k) => 1 - step * k),
      knockIn: draws.between(0.55, 0.8),
      knockInObserved,
    },
  });
}

export async function notes(): Promise<void> {
  const draws = new Draws(2027, 0);
  const inPoints = (values: number[]): string => (Math.max(...values) / BASIS_POINT).toFixed(3);
  for (const assets of [1, 2]) {
    for (const watch of ['maturity', 'observations', 'daily']) {
      const [fromFiner, fromPaths, stderrs]: number[][] = [[], [], []];
      const count = watch === 'daily' ? 2 : 4;
      for (const problem of range(count).map(() => drawnNote(draws, assets, watch))) {
        const by = async (settings: MethodSettings): Promise<Valuation> =>
          (await price({ problem, settings })).valuation;
        const found = await by(FDM);
        const sampled = await by({ method: 'mc', paths: watch === 'daily' ? 2 ** 16 : 2 ** 19 });
        fromFiner.push(Math.abs(found.price - (await by(finer(found, 1.7))).price));
        fromPaths.push(Math.abs(found.price - sampled.price));
        stderrs.push(sampled.stderr?.price ?? NaN);
      }
      console.log(
        `Notes on ${assets}, knock-in: ${watch}, ${count} drawn: ${inPoints(fromFiner)} bp from a finer grid, ` +
          `${inPoints(fromPaths)} from mc, whose standard error is up to ${inPoints(stderrs)}`,
      );
    }
  }
}

export async function run(): Promise<void> {
  console.log('The worst error, and in brackets how many are within 1e-4. "vega" is all the risk.');
  for (const part of [european, bermudan, american, hardMarkets, notes]) await part();
}
