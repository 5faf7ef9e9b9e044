// `node bin/run.js FILE.ts ARGS` runs one of the project's scripts, starting from any supported Node.
import { launch } from './launch.js';

await launch(process.argv[2], 1);
