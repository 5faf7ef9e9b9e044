// npm's `install` and `prepare` hooks. `npm start` skips them, and builds only what it needs.
import { launch } from './launch.js';

if (!process.env.SDBS_INSTALLING) await launch('src-main/setup/install.ts', 0, { isHook: true });
