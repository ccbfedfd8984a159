// electron-builder's work, on a file that stands in for Electron's binary and holds only its fuses.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { listPackage } from '@electron/asar';
import { validateConfiguration } from 'app-builder-lib/out/util/config/config.js';
import { expect, test } from 'vitest';
import { projectRoot, scratchFolder } from '../support/commands.ts';

const FUSE_MARK = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x08';
const config = JSON.parse(readFileSync(join(projectRoot, 'electron-builder.json'), 'utf8'));

test("the configuration meets electron-builder's schema", async () => {
  const validate = (value) => validateConfiguration(value, { isEnabled: false });
  await expect(validate(config)).resolves.toBeUndefined();
  await expect(validate({ ...config, electronFuses: { runAsNod: false } })).rejects.toThrow(/electronFuses/);
  expect(existsSync(join(projectRoot, config.icon))).toBe(true);
});

test.runIf(process.platform === 'linux')(
  'the packed app has its files, its native modules unpacked and its fuses set',
  async () => {
    const [standIn, output] = [scratchFolder(), scratchFolder()];
    mkdirSync(join(standIn, 'resources'));
    writeFileSync(join(standIn, 'electron'), `${FUSE_MARK}10110001`);
    const args = ['--linux', '--dir', `-c.electronDist=${standIn}`, `-c.directories.output=${output}`];
    await promisify(execFile)('npx', ['electron-builder', ...args], { cwd: projectRoot });

    const app = join(
      output,
      readdirSync(output).find((name) => name.endsWith('unpacked')),
    );
    expect(readFileSync(join(app, 'zscope'), 'latin1')).toBe(`${FUSE_MARK}01001100`);
    const files = listPackage(join(app, 'resources/app.asar'));
    const built = ['main/electron.js', 'main/synclink.worker.js', 'preload/preload.cjs', 'renderer/index.html'];
    expect(files).toEqual(expect.arrayContaining([...built.map((name) => `/out/${name}`), '/examples/loop.answ']));
    expect(files.filter((name) => /^\/(src-|test|node_modules\/(electron|vue)$)/.test(name))).toEqual([]);
    const native = files.filter((name) => name.endsWith('.node'));
    expect(native.join()).toMatch(/koffi[^]*serialport|serialport[^]*koffi/);
    expect(native.filter((name) => !existsSync(join(app, 'resources/app.asar.unpacked', name)))).toEqual([]);
  },
  600_000,
);
