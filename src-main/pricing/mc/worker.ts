import { parentPort, workerData } from 'node:worker_threads';
import { ChunkSampler, type Simulation } from './chunk-sampler.ts';
import type { WorkerReply } from './threads.ts';

const sampler = new ChunkSampler(workerData as Simulation);
const reply = (message: WorkerReply): void => parentPort?.postMessage(message);

parentPort?.on('message', (chunk: number) => reply({ chunk, moments: sampler.sample(chunk) }));
reply('ready');
