// How long `sdbs check` takes on each kind of contract, and what it finds.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { appRoot } from '../src-main/app-files.ts';
import { readExperiment } from '../src-main/files/experiment-file.ts';
import { price } from '../src-main/pricing/price.ts';
import { checkNetwork } from '../src-main/validation/check.ts';
import { planCases } from '../src-shared/experiment/plan.ts';

/** The note's training is short, as a check's time hardly depends on it. */
const EXAMPLES = { exchange: undefined, basket: undefined, autocallable: 1000 };

export async function run(): Promise<void> {
  for (const [name, epochs] of Object.entries(EXAMPLES)) {
    const file = readFileSync(join(appRoot, 'examples', `${name}.json`));
    const [{ problem }] = planCases(readExperiment(file));
    const settings = { method: 'sdbs', epochs, correctionSamples: 0 } as const;
    const { network } = await price({ problem, settings });
    const start = performance.now();
    const { points, reference, rms, worst, violations, hedge } = await checkNetwork(network!);
    const seconds = (performance.now() - start) / 1000;
    const spreads = [hedge.unhedged, hedge.deviation, hedge.reference].map((it) =>
      it?.toPrecision(3),
    );
    console.log(
      `${name}: ${seconds.toFixed(1)} s; ${points} points against ${reference.method}; ` +
        `RMS ${rms.toPrecision(2)}, worst ${worst.toPrecision(2)}; ${violations} violations; ` +
        `no hedge, the network's and the reference's, set ${hedge.rebalances} times: ${spreads.join(', ')}`,
    );
  }
}
