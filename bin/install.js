// npm's `install` and `prepare` hooks. `npm start` skips them, and builds only what it needs.
import { launch } from './launch.js';

const { env } = process;
const isGlobalFromGit = env._PACOTE_NO_PREPARE_ && env.npm_config_global === 'true';

if (isGlobalFromGit && env.npm_config_install_links !== 'true') {
  // npm would link the command to its temporary clone, and then delete the clone.
  console.error('sdbs: a global install from git needs `npm install -g --install-links git+URL`');
  process.exitCode = 1;
} else if (!env.SDBS_INSTALLING) {
  await launch('src-main/setup/install.ts', 0, { isHook: true });
}
