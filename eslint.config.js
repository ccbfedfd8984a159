import js from '@eslint/js';
import importX from 'eslint-plugin-import-x';
import vue from 'eslint-plugin-vue';
import globals from 'globals';
import ts from 'typescript-eslint';

const shared = (...names) => names.map((name) => `src-shared/${name}`);
const main = (...names) => names.map((name) => `src-main/${name}`);

/** What each layer may import, beside itself and `src-shared/base`. docs/architecture.md draws the same table. */
const layers = {
  'src-shared/base': [],
  'src-shared/frame': [],
  'src-shared/config': shared('frame'),
  'src-shared/status': shared('frame', 'config'),
  'src-shared/decode': shared('frame'),
  'src-shared/tester': shared('frame', 'config', 'status', 'decode'),
  'src-shared/api': shared('frame', 'config', 'status', 'decode', 'tester'),
  'src-main/system': [],
  'src-main/line': shared('frame'),
  'src-main/link': shared('frame', 'config', 'status'),
  'src-main/analysis': shared('frame', 'decode'),
  'src-main/adapters': [...shared('frame', 'config'), ...main('system', 'line')],
  'src-main/capture': [...shared('frame', 'decode'), ...main('system', 'line', 'analysis')],
  'src-main/mux': ['src-shared', ...main('system', 'link', 'adapters', 'capture')],
  'src-main/tester': ['src-shared', ...main('system', 'link', 'adapters', 'capture', 'mux')],
  'src-main/console': ['src-shared', ...main('system', 'mux', 'tester')],
  'src-main/workbench': ['src-shared', ...main('system', 'adapters', 'capture', 'mux', 'tester', 'console')],
  'src-main/library': ['src-shared', ...main('system', 'capture', 'mux', 'hosts/control')],
  'src-main/hosts': ['src-shared', 'src-main'],
  'src-renderer': ['src-shared'],
};

const layerZones = Object.entries(layers).map(([layer, allowed]) => ({
  target: layer,
  from: '.',
  except: [...new Set([layer, 'src-shared/base', 'node_modules', 'package.json', ...allowed])],
  message: 'See the layers in docs/architecture.md.',
}));

const pureLayers = ['src-shared', ...main('line', 'link', 'analysis')];
const pureMessage = 'This layer does no I/O and reads no clock: take the input and the time as arguments.';
const impureGlobals = ['setTimeout', 'setInterval', 'setImmediate', 'performance', 'process', 'fetch', 'Buffer'];

export default ts.config(
  { ignores: ['out', 'dist', 'test-results'] },
  js.configs.recommended,
  ts.configs.recommended,
  vue.configs['flat/essential'],
  { languageOptions: { globals: { ...globals.node, ...globals.browser } }, rules: { eqeqeq: 'error' } },
  {
    files: ['src-*/**/*.{ts,vue}'],
    plugins: { 'import-x': importX },
    settings: { 'import-x/resolver-next': [importX.createNodeResolver()] },
    rules: {
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones: layerZones }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-console': 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  {
    files: ['src-{main,shared}/**/*.ts'],
    extends: [ts.configs.recommendedTypeCheckedOnly],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
  },
  { files: ['bin/*.js'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  {
    files: ['**/*.vue'],
    languageOptions: { parserOptions: { parser: ts.parser } },
    // Bytes from a line must stay text.
    rules: { 'vue/no-v-html': 'error' },
  },
  {
    files: pureLayers.map((layer) => `${layer}/**/*.ts`),
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ group: ['node:*', 'electron'], message: pureMessage }] }],
      'no-restricted-globals': ['error', ...impureGlobals.map((name) => ({ name, message: pureMessage }))],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now', message: pureMessage },
        { object: 'Math', property: 'random', message: pureMessage },
      ],
    },
  },
);
