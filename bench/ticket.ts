// How long the set-up page waits: for the live price of each preset, and for the first run.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openWorkbench, type Workbench } from '../src-main/workbench/workbench.ts';
import { PRESETS, type Preset } from '../src-renderer/setup/presets.ts';

const KEYSTROKES = 5;

/** The first preset on invented skews of 300 quotes each. Every keystroke below fits them again. */
function onLargeSurfaces(): Preset {
  const [{ experiment, group }] = PRESETS;
  const times = Array.from({ length: 12 }, (_, k) => (k + 1) / 4);
  const moneyness = Array.from({ length: 25 }, (_, k) => 0.5 + k / 25);
  const vols = [0.18, 0.2, 0.22].map((atTheMoney) => ({
    times,
    moneyness,
    vols: times.map((time) =>
      moneyness.map((level) => {
        const skew = Math.log(level) / (atTheMoney * time ** 0.4);
        const shape = 1 - 0.6 * skew + Math.hypot(skew - 0.6, 0.8);
        return atTheMoney * Math.sqrt(shape / 2);
      }),
    ),
  }));
  const market = { ...experiment.market, vols };
  return { group, title: 'Note on 3 × 300 quotes', experiment: { ...experiment, market } };
}

async function timeLivePrices({ api }: Workbench): Promise<void> {
  const rows = [];
  for (const { title, experiment } of [...PRESETS, onLargeSurfaces()].filter(
    ({ group }) => group !== 'Studies',
  )) {
    const times: number[] = [];
    let method = '';
    for (let key = 0; key < KEYSTROKES; key++) {
      const market = { ...experiment.market, rate: 0.03 + key / 1000 };
      const start = performance.now();
      const answer = await api.livePrice({ market, option: experiment.option, effort: 'instant' });
      times.push(Math.round(performance.now() - start));
      method = `${answer?.method}${answer?.rough ? ', rough' : ''}`;
    }
    const later = times.slice(1).sort((a, b) => a - b);
    const [median, worst] = [later[later.length >> 1], later.at(-1)];
    rows.push({ title, method, 'first, ms': times[0], 'then median': median, worst });
  }
  console.table(rows);
}

async function timeFirstRun({ api, subscribe }: Workbench): Promise<void> {
  const start = performance.now();
  const ended = new Promise((resolve) => subscribe((it) => it.type === 'finished' && resolve(it)));
  const { id } = await api.run({ experiment: PRESETS[0].experiment });
  await ended;
  console.log(`The first run took ${((performance.now() - start) / 1000).toFixed(1)} s.`);
  const { results } = await api.show({ id });
  console.table(
    results.map(({ label, price, seconds, warnings = [] }) => ({
      label,
      price,
      seconds: seconds?.toFixed(1),
      warnings: warnings.join(' '),
    })),
  );
}

export async function run(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'sdbs-bench-'));
  const workbench = openWorkbench({ database: join(folder, 'bench.db') });
  try {
    await timeLivePrices(workbench);
    await timeFirstRun(workbench);
  } finally {
    await workbench.close();
    rmSync(folder, { recursive: true });
  }
}
