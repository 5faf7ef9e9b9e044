// What the app and the library ask of a job process. Each loads its reader on first use.
import type { FitView, QuoteFileRequest, ReadCurve } from '../../src-shared/api/quotes.ts';
import type { ReadDividends, SurfacePreview } from '../../src-shared/api/quotes.ts';
import type { QuoteFile } from './reading.ts';

type Request = QuoteFileRequest<unknown>;

const fileOf = ({ file }: Request): QuoteFile => ({
  name: file.name,
  bytes: Buffer.from(file.base64, 'base64'),
});

export const quoteCalls = {
  previewSurface: async (request: Request): Promise<SurfacePreview> =>
    (await import('./surface.ts')).readSurfaceFile(
      fileOf(request),
      request.options,
      request.market,
    ),
  readCurve: async (request: Request): Promise<ReadCurve> =>
    (await import('./curve.ts')).readCurveFile(fileOf(request), request.options, request.market),
  readDividends: async (request: Request): Promise<ReadDividends> =>
    (await import('./curve.ts')).readDividendFile(fileOf(request), request.options, request.market),
  describeFit: async (market: unknown, asset: number): Promise<FitView> =>
    (await import('./fit-view.ts')).describeWritten(market, asset),
};
