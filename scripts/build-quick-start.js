// Builds src-main/hosts/cli/quick-start.ts into one small script, and keeps the bytecode that a run of it compiles.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';

const root = join(import.meta.dirname, '..');

/** commander loads child_process for subcommands that are programs of their own, and zscope has none. */
const withoutChildProcess = {
  name: 'without-child-process',
  enforce: 'pre',
  transform: (code) => code.replace("require('node:child_process')", 'undefined'),
};

/** One character outside ASCII would double the script's size in memory. */
const asciiOnly = {
  name: 'ascii-only',
  generateBundle(_, bundle) {
    const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    for (const chunk of Object.values(bundle)) chunk.code = chunk.code.replace(/[\u0080-\uffff]/g, escaped);
  },
};

await build({
  root,
  configFile: false,
  logLevel: 'warn',
  plugins: [withoutChildProcess, asciiOnly],
  ssr: { noExternal: ['commander', 'fastest-levenshtein'] },
  build: {
    ssr: 'src-main/hosts/cli/quick-start.ts',
    outDir: 'out/quick-start',
    target: 'node20.19',
    rolldownOptions: {
      optimization: { inlineConst: { mode: 'all' } },
      output: {
        format: 'cjs',
        entryFileNames: 'commands.cjs',
        strict: true,
        dynamicImportInCjs: false,
        topLevelVar: false,
        minify: { compress: false, mangle: true },
      },
    },
  },
});

/** A pcap file of polls, each answered by an I-frame with a 3270 screen. */
function sampleCapture() {
  const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const screen = Buffer.from('2c00010200010390207d4040114040c1c2c3', 'hex');
  const packets = Array.from({ length: 1000 }, (_, i) => {
    const count = (i >> 1) & 7;
    const frame = Buffer.from(i % 2 === 0 ? [0xc1, 0x11 | (count << 5)] : [0xc1, 0x10 | (count << 1), ...screen]);
    return Buffer.concat([words(1e9, 900 * i, frame.length, frame.length), frame]);
  });
  return Buffer.concat([words(0xa1b2c3d4, 0x40002, 0, 0, 0xffff, 268), ...packets]);
}

// In a process of its own, since bytecode fits only a V8 that runs with the same flags.
const KEEP_BYTECODE = `
  const { load, bytecodePath } = require('./bin/quick-start.js');
  const { run, script } = load();
  process.argv = ['node', 'zscope', 'decode', process.argv[1], '--filter', 'address == 0xc1 && !(sna.daf == 2)'];
  run().then(() => require('node:fs').writeFileSync(bytecodePath, script.createCachedData()));`;
const sample = join(root, 'out/quick-start/sample.pcap');
writeFileSync(sample, sampleCapture());
execFileSync(process.execPath, ['-e', KEEP_BYTECODE, sample], { cwd: root, stdio: 'pipe' });
rmSync(sample);
