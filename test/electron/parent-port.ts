// Makes a Node child look like a utility process: it has `process.parentPort`, whose messages come
// wrapped in an event, and no `process.send`.
import { EventEmitter } from 'node:events';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) {
  const send = process.send.bind(process);
  const parentPort = Object.assign(new EventEmitter(), {
    postMessage: (message) => void send(message, () => {}),
  });
  parentPort.once('newListener', () => {
    process.on('message', (data) => parentPort.emit('message', { data, ports: [] }));
  });
  Object.assign(process, { parentPort, send: undefined });
}
Object.defineProperty(process.versions, 'electron', { value: '45.0.0', enumerable: true });
