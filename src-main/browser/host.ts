import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { API_LIMITS, base64Length, isApiName } from '../../src-shared/api/api-requests.ts';
import type { Api, Reply } from '../../src-shared/api/api.ts';
import { CONTENT_SECURITY_POLICY } from '../../src-shared/api/content-policy.ts';
import { describeError } from '../../src-shared/input/describe-error.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { LIMITS } from '../../src-shared/input/limits.ts';
import type { Workbench } from '../workbench/workbench.ts';
import { readAsset } from './assets.ts';
import { readJsonBody, Refusal, requireOwnOrigin, requireToken } from './guards.ts';

const ENVELOPE_BYTES = 65_536;
/** A listener this far behind is cut off. The page connects again by itself. */
const EVENT_BACKLOG_BYTES = 16 * 1024 * 1024;

/** Only calls that carry a file or many points may be larger than an experiment. */
const BODY_LIMITS: Partial<Record<keyof Api, number>> = {
  importFile: base64Length(API_LIMITS.archiveBytes),
  restore: base64Length(API_LIMITS.archiveBytes),
  readExperiment: base64Length(LIMITS.experimentBytes),
  readPriceHistory: base64Length(LIMITS.fileBytes),
  previewPriceHistory: base64Length(LIMITS.historyBytes),
  previewSurface: base64Length(LIMITS.fileBytes),
  readLevels: base64Length(LIMITS.historyBytes),
  openExperiment: base64Length(LIMITS.historyBytes),
  readCurve: base64Length(LIMITS.fileBytes),
  readDividends: base64Length(LIMITS.fileBytes),
  valueAtRisk: base64Length(LIMITS.historyBytes),
  quoteBatch: LIMITS.fileBytes,
  referenceBatch: LIMITS.fileBytes,
  referenceScenarios: LIMITS.fileBytes,
  exportTables: LIMITS.fileBytes,
  quoteScenarios: LIMITS.fileBytes,
  quoteScenarioFile: base64Length(API_LIMITS.scenarioFileBytes),
};

const HEADERS = new Map([
  ['Content-Security-Policy', CONTENT_SECURITY_POLICY],
  ['Cache-Control', 'no-store'],
  ['Cross-Origin-Resource-Policy', 'same-origin'],
  ['Referrer-Policy', 'no-referrer'],
  ['X-Content-Type-Options', 'nosniff'],
]);

export interface BrowserHost {
  /** With the token. */
  url: string;
  close(): Promise<void>;
}

function sendReply(response: ServerResponse, status: number, reply: Reply): void {
  const body = JSON.stringify(reply);
  response.writeHead(status, { 'Content-Type': 'application/json; charset=utf-8' }).end(body);
}

function streamEvents(workbench: Workbench, response: ServerResponse): void {
  response.writeHead(200, { 'Content-Type': 'text/event-stream' }).write('retry: 1000\n\n');
  const unsubscribe = workbench.subscribe((event) => {
    if (response.writableLength > EVENT_BACKLOG_BYTES) response.destroy();
    else response.write(`data: ${JSON.stringify(event)}\n\n`);
  });
  response.on('close', unsubscribe);
}

/** Serves the page and the API on loopback. Port 0 takes any free one. */
export async function startBrowserHost(
  workbench: Workbench,
  options: { port?: number; pageFolder?: string } = {},
): Promise<BrowserHost> {
  const token = randomBytes(24).toString('hex');

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    requireOwnOrigin(request);
    const [path, query] = (request.url ?? '').split('?');
    const tokenInUrl = new URLSearchParams(query).get('token');
    const isCall = path.startsWith('/api/');
    if (isCall) requireToken(/^Bearer (.+)$/.exec(request.headers.authorization ?? '')?.[1], token);
    if (request.method !== (isCall ? 'POST' : 'GET')) throw new Refusal(405, 'Wrong method.');
    if (isCall) {
      const name = path.slice('/api/'.length);
      if (!isApiName(name)) throw new Refusal(404, 'The API has no such call.');
      const limit = (BODY_LIMITS[name] ?? LIMITS.experimentBytes) + ENVELOPE_BYTES;
      return sendReply(
        response,
        200,
        await workbench.call(name, await readJsonBody(request, limit)),
      );
    }
    // Scripts, styles and fonts are the same for everyone, and a browser asks for them bare.
    if (['/', '/index.html', '/events'].includes(path)) requireToken(tokenInUrl, token);
    if (path === '/events') return streamEvents(workbench, response);
    const asset = await readAsset(path, options.pageFolder);
    if (!asset) {
      throw new Refusal(
        404,
        path === '/' ? 'The page is not built. Run "npm start".' : 'Not found.',
      );
    }
    response.writeHead(200, { 'Content-Type': asset.type }).end(asset.bytes);
  }

  const server = createServer((request, response) => {
    response.setHeaders(HEADERS);
    serve(request, response).catch((error: unknown) => {
      // The rest of a refused body is discarded, so that the sender gets to read the answer.
      request.resume();
      const status = error instanceof Refusal ? error.status : 500;
      sendReply(response, status, { ok: false, ...describeError(error) });
    });
  });
  try {
    await once(server.listen(options.port ?? 0, '127.0.0.1'), 'listening');
  } catch (error) {
    const taken = (error as NodeJS.ErrnoException).code === 'EADDRINUSE';
    throw new InputError('--port', `${options.port} is ${taken ? 'in use' : 'not available'}.`);
  }
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/?token=${token}`,
    async close() {
      const closed = once(server.close(), 'close');
      server.closeAllConnections();
      await closed;
    },
  };
}
