import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'vite';

export default defineConfig({
  root: 'src-renderer',
  base: './',
  plugins: [vue()],
  build: {
    outDir: '../dist/renderer',
    emptyOutDir: true,
    // The content policy takes fonts from files only.
    assetsInlineLimit: 0,
    // The page loads from disk, so download size is no concern.
    chunkSizeWarningLimit: 2500,
    reportCompressedSize: false,
  },
});
