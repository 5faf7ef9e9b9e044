import type { Handlers } from '../handlers.ts';

export const handlers: Handlers<'previewSurface' | 'readCurve' | 'readDividends' | 'describeFit'> =
  {
    previewSurface: ({ sideJobs }, request) => sideJobs.call('previewSurface', request),
    readCurve: ({ sideJobs }, request) => sideJobs.call('readCurve', request),
    readDividends: ({ sideJobs }, request) => sideJobs.call('readDividends', request),
    describeFit: ({ sideJobs }, { market, asset }) => sideJobs.call('describeFit', market, asset),
  };
