import { availableParallelism } from 'node:os';
import { loadAddon, type Kernel } from '../../../network/engines/addon.ts';
import type { Architecture } from '../../../network/engines/engine.ts';
import { plainEvaluate } from '../../../network/engines/plain.ts';
import { multiply, type Frame } from '../../../network/jets.ts';
import { STATE_COORDINATES, type PricingForm, type PricingJets } from '../forms/form.ts';

/** Writes point number `index` into `x`, as ln(S / today's S), and returns its time. */
export type Locate = (index: number, x: Float64Array) => number;

/** Numbers in one slice of inputs: few enough to stay in cache. */
const SLICE_NUMBERS = 1 << 16;

interface Slice {
  inputs: Float64Array;
  envelopes: Float64Array;
}

/** Gives the jets of base + envelope · network exactly, in float64, for networks of one shape. */
export class Evaluator {
  private readonly architecture: Architecture;
  private readonly kernel?: Kernel;
  private readonly known = new WeakMap<PricingForm, WeakMap<Frame, PricingJets>>();

  constructor(architecture: Architecture, threads: number) {
    this.architecture = architecture;
    const addon = loadAddon();
    this.kernel = addon && new addon.Kernel(architecture.sizes, architecture.activation, threads);
  }

  /** The price's jets at `count` points, [point][channel]. They are located in order. */
  jets(
    source: PricingForm,
    parameters: Float64Array,
    frame: Frame,
    count: number,
    locate: Locate,
  ): Float64Array {
    const form = this.inFrame(source, frame);
    const { hasState = false } = source;
    const channels = frame.directions + 2;
    const width = this.architecture.sizes[0] * channels;
    const size = Math.min(count, Math.max(256, Math.min(2048, Math.floor(SLICE_NUMBERS / width))));
    const prices = new Float64Array(count * channels);
    const outputs = new Float64Array(size * channels);
    const x = new Float64Array(frame.drift.length + STATE_COORDINATES * +hasState);
    const [envelope, output] = [new Float64Array(channels), new Float64Array(channels)];
    let [ready, spare] = [0, 1].map(() => ({
      inputs: new Float64Array(size * width),
      envelopes: new Float64Array(size * channels),
    }));

    const fill = ({ inputs, envelopes }: Slice, first: number): void => {
      for (let p = 0; p < Math.min(size, count - first); p++) {
        form.visit(locate(first + p, x), x, inputs, p * width);
        for (let c = 0; c < channels; c++) {
          prices[(first + p) * channels + c] = form.base[c];
          envelopes[p * channels + c] = form.envelope[c];
        }
      }
    };
    fill(ready, 0);
    for (let first = 0; first < count; first += size) {
      const points = Math.min(size, count - first);
      const meanwhile = (): void => fill(spare, first + size);
      if (this.kernel) {
        this.kernel.evaluate(parameters, points, channels, ready.inputs, outputs, meanwhile);
      } else {
        plainEvaluate(this.architecture, parameters, points, channels, ready.inputs, outputs);
        meanwhile();
      }
      for (let p = 0; p < points; p++) {
        for (let c = 0; c < channels; c++) {
          envelope[c] = ready.envelopes[p * channels + c];
          output[c] = outputs[p * channels + c];
        }
        multiply(output, output, envelope);
        for (let c = 0; c < channels; c++) prices[(first + p) * channels + c] += output[c];
      }
      [ready, spare] = [spare, ready];
    }
    return prices;
  }

  dispose(): void {
    this.kernel?.dispose();
  }

  private inFrame(form: PricingForm, frame: Frame): PricingJets {
    const byFrame = this.known.get(form) ?? new WeakMap<Frame, PricingJets>();
    const jets = byFrame.get(frame) ?? form.inFrame(frame);
    this.known.set(form, byFrame.set(frame, jets));
    return jets;
  }
}

/** With no `threads`, it takes a few, as for a quote. */
export function withEvaluator<Result>(
  architecture: Architecture,
  use: (evaluator: Evaluator) => Result,
  threads = Math.min(availableParallelism(), 4),
): Result {
  const evaluator = new Evaluator(architecture, threads);
  try {
    return use(evaluator);
  } finally {
    evaluator.dispose();
  }
}
