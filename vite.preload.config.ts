import { defineConfig } from 'vite';

// A sandboxed preload must be one CommonJS file.
export default defineConfig({
  publicDir: false,
  build: {
    outDir: 'dist/preload',
    minify: false,
    lib: { entry: 'src-main/electron/preload.ts', formats: ['cjs'], fileName: 'preload' },
    rolldownOptions: { external: ['electron'] },
  },
});
