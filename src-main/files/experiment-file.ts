import { parseExperiment } from '../../src-shared/experiment-schema.ts';
import type { Experiment } from '../../src-shared/experiment.ts';
import { LIMITS } from '../../src-shared/limits.ts';
import { readJson } from './json.ts';

/** Reads and validates the content of an experiment file. */
export function readExperiment(bytes: Uint8Array): Experiment {
  return parseExperiment(readJson(bytes, LIMITS.experimentBytes));
}
