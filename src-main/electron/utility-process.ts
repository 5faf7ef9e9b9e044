import { utilityProcess } from 'electron';
import type { Spawn } from '../jobs/spawn.ts';

/** Job processes under Electron, whose `runAsNode` fuse is off and so cannot `fork`. */
export const spawnUtility: Spawn = (entry, events) => {
  const child = utilityProcess.fork(entry, [], {
    serviceName: 'SDBS job',
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  child.on('message', (message) => events.message(message));
  child.stderr?.setEncoding('utf8').on('data', events.stderr);
  // V8 gave up, most often for lack of memory. An exit follows.
  child.on('error', (type, location) => events.stderr(`${type}: ${location}\n`));
  child.on('exit', (code) => events.exit(code));
  return {
    send: (message) => child.postMessage(message),
    kill() {
      // Until it has spawned there is no process to end.
      if (!child.kill()) child.once('spawn', () => child.kill());
    },
  };
};
