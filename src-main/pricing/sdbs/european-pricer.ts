import { europeanNetwork as kind } from './european/pricer.ts';
import { withBatches } from './family/kind.ts';

export const europeanNetwork = withBatches(kind);
