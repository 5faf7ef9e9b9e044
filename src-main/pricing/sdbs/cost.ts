import { loadAddon } from '../../network/engines/addon.ts';
import { parameterCount } from '../../network/engines/engine.ts';
import type { Refusal } from '../solver.ts';
import type { TrainingPlan } from './settings.ts';

/** All members' weights travel and are stored as JSON, which must fit a weights file. */
const MOST_STORED_WEIGHTS = 1_200_000;

/** Float32 operations a second that one core reaches in training, roughly. */
const NATIVE_SPEED = 4e10;
const PORTABLE_SPEED = 2.4e9;

export function tooManyWeights(weights: number): Refusal | undefined {
  if (weights <= MOST_STORED_WEIGHTS) return undefined;
  const message = `the models would hold ${weights} weights in all; the limit is ${MOST_STORED_WEIGHTS}`;
  return { setting: 'hidden', message };
}

/** Seconds of one core for one point's loss and gradient. */
export function pointSeconds(
  sizes: number[],
  channels: number,
  engine: TrainingPlan['engine'],
): number {
  const isNative = engine !== 'tensorflow' && loadAddon() !== undefined;
  return (6 * parameterCount(sizes) * channels) / (isNative ? NATIVE_SPEED : PORTABLE_SPEED);
}

export function updateSeconds(sizes: number[], optimizer: TrainingPlan['optimizer']): number {
  const cubes = sizes.reduce((total, units) => total + units ** 3, 0);
  return optimizer === 'soap' ? 2e-9 * cubes : 1e-8 * parameterCount(sizes);
}
