import { ModelSampler, type ModelSimulation } from '../paths/model-sampler.ts';
import type { ChunkSampler } from '../paths/threads.ts';
import { EuropeanSampler, type EuropeanSimulation } from './european/sampler.ts';
import { NoteSampler, type NoteSimulation } from './notes/sampler.ts';

export type McSimulation = EuropeanSimulation | NoteSimulation | ModelSimulation;

export function samplerFor(simulation: McSimulation): ChunkSampler {
  switch (simulation.kind) {
    case 'european':
      return new EuropeanSampler(simulation);
    case 'model':
      return new ModelSampler(simulation);
    case 'note':
      return new NoteSampler(simulation);
  }
}
