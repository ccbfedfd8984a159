import { readFileSync, readdirSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import vue from '@vitejs/plugin-vue';
import { defineConfig } from 'electron-vite';
import ts from 'typescript';
import type { Plugin } from 'vite';

const fromRoot = (path: string): string => resolve(import.meta.dirname, path);

/** A worker thread needs a file of its own: `src-main/…/x.worker.ts` becomes `out/main/x.worker.js`. */
const workerEntries = Object.fromEntries(
  readdirSync(fromRoot('src-main'), { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.worker.ts'))
    .map((path) => [basename(path, '.ts'), fromRoot(`src-main/${path}`)]),
);

/** These two files hold the library's whole surface, so no other declaration is published. */
const libraryTypes: Plugin = {
  name: 'library-types',
  generateBundle() {
    for (const name of ['index', 'contract']) {
      const source = readFileSync(fromRoot(`src-main/library/${name}.ts`), 'utf8');
      const { outputText } = ts.transpileDeclaration(source, {});
      this.emitFile({ type: 'asset', fileName: `types/${name}.d.ts`, source: outputText.replaceAll(".ts';", ".js';") });
    }
  },
};

export default defineConfig({
  main: {
    plugins: [libraryTypes],
    build: {
      // The commands run on plain Node, which may be older than Electron's.
      target: 'node20.19',
      rolldownOptions: {
        input: {
          electron: fromRoot('src-main/hosts/electron/main.ts'),
          cli: fromRoot('src-main/hosts/cli/run.ts'),
          library: fromRoot('src-main/library/index.ts'),
          ...workerEntries,
        },
        preserveEntrySignatures: 'exports-only',
        // V8 folds a const into the code that uses it, and must load a var or an import every time.
        optimization: { inlineConst: { mode: 'all' } },
        output: { format: 'es', topLevelVar: false },
      },
    },
  },
  preload: {
    build: {
      // A sandboxed preload must be one CommonJS file.
      externalizeDeps: false,
      rolldownOptions: {
        input: { preload: fromRoot('src-main/hosts/electron/preload.ts') },
        output: { format: 'cjs', entryFileNames: '[name].cjs' },
      },
    },
  },
  renderer: {
    root: fromRoot('src-renderer'),
    plugins: [vue()],
    build: {
      outDir: fromRoot('out/renderer'),
      minify: true,
      // The window is loaded from this machine.
      chunkSizeWarningLimit: 2000,
      // The content security policy allows no data: fonts.
      assetsInlineLimit: 0,
      rolldownOptions: { input: fromRoot('src-renderer/index.html') },
    },
  },
});
