import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { startProgram, until } from './command.ts';

export const hasRedis: boolean = spawnSync('redis-server', ['--version']).status === 0;

export interface RedisServer {
  port: number;
  url: string;
  /** Ends it as a crash would. It keeps nothing on disk. */
  kill(): Promise<void>;
}

export async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A real redis-server on loopback. Later `args` override the earlier ones. */
export async function startRedis(
  folder: string,
  port: number,
  args: string[] = [],
): Promise<RedisServer> {
  const settings = ['--bind', '127.0.0.1', '--port', String(port), '--dir', folder, '--save', ''];
  const { child, output, ended } = startProgram('redis-server', [...settings, ...args]);
  await until('redis-server', () => {
    if (child.exitCode !== null)
      throw new Error(`redis-server stopped: ${output.stdout}${output.stderr}`);
    return output.stdout.includes('Ready to accept connections');
  });
  return {
    port,
    url: `redis://127.0.0.1:${port}`,
    async kill() {
      child.kill('SIGKILL');
      await ended;
    },
  };
}
