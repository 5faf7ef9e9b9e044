// Which code may import which. `npm run lint:imports` checks it, and docs/architecture.md draws it.

/** @type {(...names: string[]) => string[]} */
const inMain = (...names) => names.map((name) => `^src-main/${name}/`);

/** Code may import its own layer and those after it. */
const LAYERS = [
  inMain('cli', 'browser', 'electron', 'library'),
  inMain('workbench'),
  inMain(
    'jobs',
    'store',
    'reports',
    'files',
    'price-history',
    'quotes',
    'risk',
    'validation',
    'sheets',
    'scenarios',
    'paper',
    'diagnostics',
    'setup',
  ),
  inMain('pricing'),
  inMain('network', 'models'),
  inMain('math'),
  ['^src-main/app-files\\.ts$', '^bin/'],
  ['^src-shared/'],
];

/** Packages that one folder wraps for all the others. */
const WRAPPERS = { electron: 'electron', 'better-sqlite3': 'store' };

const OWN_CODE = '^(src-|bin/|bench/|scripts/|test/)';

/** @type {import('dependency-cruiser').IForbiddenRuleType[]} */
const rules = [
  ...LAYERS.map((layer, depth) => ({
    name: 'imports-point-down',
    from: { path: layer },
    to: { path: OWN_CODE, pathNot: LAYERS.slice(depth).flat() },
  })),
  {
    name: 'every-folder-has-a-layer',
    from: { path: '^src-main/', pathNot: LAYERS.flat() },
    to: {},
  },
  {
    name: 'no-circles',
    comment: 'An `import type` is erased, so a circle through one does not exist at run time.',
    from: {},
    to: { circular: true, viaOnly: { dependencyTypesNot: ['type-only', 'type-import'] } },
  },
  {
    name: 'the-page-imports-only-src-shared',
    from: { path: '^src-renderer/' },
    to: { path: OWN_CODE, pathNot: '^src-(renderer|shared)/' },
  },
  {
    name: 'no-node-in-the-page',
    from: { path: '^src-(renderer|shared)/' },
    to: { dependencyTypes: ['core'] },
  },
  ...Object.entries(WRAPPERS).map(([name, folder]) => ({
    name: `${name}-stays-in-${folder}`,
    from: { pathNot: inMain(folder) },
    to: { path: `(^|node_modules/)${name}(/|$)` },
  })),
  {
    name: 'the-library-opens-no-database',
    from: { path: inMain('library') },
    to: { path: inMain('store', 'workbench'), reachable: true },
  },
];

/** @type {import('dependency-cruiser').IConfiguration} */
export default {
  forbidden: rules.map((rule) => ({ severity: 'error', ...rule })),
  options: {
    doNotFollow: { path: 'node_modules' },
    exclude: { path: '^src-main/kernel/' },
    tsPreCompilationDeps: true,
    skipAnalysisNotInRules: true,
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['import', 'default'] },
  },
};
