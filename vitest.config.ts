import { defineConfig } from 'vitest/config';

/** `--mode slow` runs test/slow in place of the rest. */
export default defineConfig(({ mode }) => {
  const slow = mode === 'slow';
  return {
    test: {
      include: [slow ? 'test/slow/**/*.test.ts' : 'test/**/*.test.ts'],
      exclude: slow ? [] : ['test/slow/**', 'test/e2e/**'],
      testTimeout: slow ? 600_000 : 120_000,
      hookTimeout: slow ? 600_000 : 120_000,
      // Node runs the TypeScript itself: Vite's import wrappers slow numerical loops severalfold.
      experimental: { viteModuleRunner: false, nodeLoader: false },
    },
  };
});
