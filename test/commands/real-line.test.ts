// A capture of a real line, with tshark as the second judge.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { jsonLines, run, scratchFolder } from '../support/commands.ts';
import { lacks, sample } from '../support/needs.ts';

const CAPTURE = sample('informer213-activation.pcap');

function tshark(path, ...fields) {
  const args = ['-r', path, '-T', 'fields', ...fields.flatMap((field) => ['-e', field])];
  const lines = execFileSync('tshark', args, { encoding: 'utf8', stdio: 'pipe' }).split('\n').slice(0, -1);
  return lines.map((line) => line.split('\t'));
}

const decode = async (path) => jsonLines((await run('zscope', ['decode', path, '--json'])).stdout);
const counts = (frames) => frames.map(({ ns = '', nr = '' }) => [`${ns}`, `${nr}`]);

async function exported(format) {
  const path = join(scratchFolder(), 'out.pcapng');
  expect((await run('zscope', ['convert', CAPTURE, path, '--to', format])).status).toBe(0);
  return path;
}

describe.skipIf(lacks('samples', 'tshark'))('the Informer 213 capture', () => {
  test('has 239 frames, whose direction turns at each P/F bit', async () => {
    const frames = await decode(CAPTURE);
    let turns = 0;
    const directions = frames.map(({ pf }) => ((pf ? turns++ : turns) % 2 === 0 ? 'command' : 'response'));
    expect(frames).toHaveLength(239);
    expect(frames.map(({ dir }) => dir)).toEqual(directions);
    expect(counts(frames)).toEqual(tshark(CAPTURE, 'sdlc.control.n_s', 'sdlc.control.n_r'));
  });

  test.each(['pcapng', 'wireshark'])('reads the same in tshark and in zscope after an export to %s', async (format) => {
    const [frames, path] = [await decode(CAPTURE), await exported(format)];
    const essentials = ({ time, dir, address, control, info }) => [time, dir, address, control, info];
    expect(tshark(path, 'sdlc.control.n_s', 'sdlc.control.n_r')).toEqual(counts(frames));
    expect((await decode(path)).map(essentials)).toEqual(frames.map(essentials));
  });

  test('shows tshark its polls and finals after an export for Wireshark', async () => {
    const marks = tshark(await exported('wireshark'), 'sdlc.control.p', 'sdlc.control.f');
    expect(marks.map(([poll, final]) => (poll ? 'command' : final && 'response'))).toEqual(
      (await decode(CAPTURE)).map(({ pf, dir }) => (pf ? dir : '')),
    );
  });
});
