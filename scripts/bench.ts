// `npm run bench`.
import { ensureKernel } from '../src-main/setup/kernel.ts';

await ensureKernel();
await import('../bench/main.ts');
