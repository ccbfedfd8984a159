// Tests that need something from outside the project say by name what they skipped. Under CI that is a failure.
import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';

const samplesFolder = resolve(import.meta.dirname, '../../../shared/samples');

function onPath(...names) {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find((path) => existsSync(path));
}

const present = (path) => (existsSync(path) ? path : undefined);

const needs = {
  samples: [() => present(samplesFolder), 'put the sample captures in ../shared/samples'],
  chromium: [
    () => process.env.ZSCOPE_TEST_CHROMIUM ?? onPath('chromium', 'chromium-browser', 'google-chrome'),
    'apt-get install chromium, or set ZSCOPE_TEST_CHROMIUM',
  ],
  tshark: [() => onPath('tshark'), 'apt-get install tshark'],
  editcap: [() => onPath('editcap'), 'apt-get install wireshark-common'],
  socat: [() => onPath('socat'), 'apt-get install socat'],
  'sigrok-cli': [() => onPath('sigrok-cli'), 'apt-get install sigrok-cli'],
  gcc: [() => onPath('gcc'), 'apt-get install gcc libc6-dev'],
  spandsp: [() => present('/usr/include/spandsp/hdlc.h'), 'apt-get install libspandsp-dev'],
  'synclink.h': [() => present('/usr/include/linux/synclink.h'), 'apt-get install linux-libc-dev'],
};

export function pathOf(name) {
  return needs[name][0]();
}

/** Use as `describe.skipIf(lacks('tshark'))(…)`. */
export function lacks(...names) {
  const missing = names.filter((name) => !pathOf(name));
  for (const name of missing) {
    const advice = `${name} is missing: ${needs[name][1]}`;
    if (process.env.CI === 'true') throw new Error(advice);
    process.stderr.write(`Skipping tests because ${advice}\n`);
  }
  return missing.length > 0;
}

export function sample(name) {
  return join(samplesFolder, name);
}
