import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Node runs the TypeScript itself: Vite's import wrappers slow numerical loops severalfold.
    experimental: { viteModuleRunner: false, nodeLoader: false },
  },
});
