import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';

/** A request that the host will not serve. */
export class Refusal extends Error {
  readonly status: number;

  constructor(status: number, message: string) {
    super(message);
    this.status = status;
  }
}

/** A foreign Host means DNS rebinding, and a foreign Origin means another site's page. */
export function requireOwnOrigin({ headers, socket }: IncomingMessage): void {
  const port = socket.localPort === 80 ? '' : `:${socket.localPort}`;
  const host = headers.host?.toLowerCase();
  if (host !== `127.0.0.1${port}` && host !== `localhost${port}`) {
    throw new Refusal(403, 'The Host header is not this server.');
  }
  if (headers.origin !== undefined && headers.origin !== `http://${host}`) {
    throw new Refusal(403, 'Requests from another origin are refused.');
  }
}

export function requireToken(given: string | null | undefined, token: string): void {
  const digest = (text: string): Buffer => createHash('sha256').update(text).digest();
  if (!given || !timingSafeEqual(digest(given), digest(token))) {
    throw new Refusal(401, 'The token is missing or wrong. Open the address that sdbs printed.');
  }
}

/** Refuses by the declared length where there is one, and otherwise on reaching the limit. */
export async function readJsonBody(request: IncomingMessage, limit: number): Promise<unknown> {
  const tooLarge = new Refusal(
    413,
    `The request is over the limit of ${Math.floor(limit / 2 ** 20)} MB.`,
  );
  if (Number(request.headers['content-length']) > limit) throw tooLarge;
  const chunks: Buffer[] = [];
  let length = 0;
  for await (const chunk of request.iterator({ destroyOnReturn: false })) {
    length += chunk.length;
    if (length > limit) throw tooLarge;
    chunks.push(chunk);
  }
  try {
    return length === 0 ? undefined : JSON.parse(Buffer.concat(chunks).toString());
  } catch {
    throw new Refusal(400, 'The body is not JSON.');
  }
}
