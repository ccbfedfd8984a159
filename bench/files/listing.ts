// `zscope decode` beside tshark, on a million frames of each kind.
import { createHash } from 'node:crypto';
import { type Input, captureFile } from '../inputs.ts';
import { type CommandLine, type Cost, eachLineOf, medianCosts, tshark, zscope } from './timing.ts';

export interface Race {
  /** What the capture holds. */
  title: string;
  ours: Cost;
  peer: Cost;
}

export const MIX_TITLES = { polls: 'mostly polls', sna: 'half SNA' };
const FORMAT_TITLES = { pcap: 'pcap, no directions', pcapng: 'pcapng' };
const INPUTS = (['polls', 'sna'] as const).flatMap((mix) =>
  (['pcap', 'pcapng'] as const).map((format): Input => ({ mix, format, frames: 1_000_000 })),
);

const PEER_FIELDS = ['frame.number', 'sdlc.address', 'sdlc.control.n_s', 'sdlc.control.n_r'];
const OUR_COLUMNS = /^ *(\d+) +\S+ +\S+ +\S+ +(\w\w) +\w+(?: S(\d))? R(\d)/;

function asPeerFields(line: string): string {
  const [, n, address, ns = '', nr] = OUR_COLUMNS.exec(line) ?? [];
  return [n, `0x${address?.toLowerCase()}`, ns, nr].join('\t');
}

async function answerOf(command: CommandLine, reduce = (line: string): string => line): Promise<string> {
  const hash = createHash('sha1');
  let frames = 0;
  await eachLineOf(command, (line) => {
    frames++;
    hash.update(`${reduce(line)}\n`);
  });
  if (frames === 0) throw new Error(`${command.join(' ')} listed nothing`);
  return `${frames} frames, ${hash.digest('hex')}`;
}

/** Both must list the same frames, with the same address, N(S) and N(R). */
export async function* races(folder: string, filter?: { ours: string; peer: string }): AsyncGenerator<Race> {
  for (const input of INPUTS) {
    const file = captureFile(folder, input);
    const title = `${MIX_TITLES[input.mix]} (${FORMAT_TITLES[input.format]})`;
    const ourCommand = zscope('decode', file, ...(filter ? ['--filter', filter.ours] : []));
    const peerCommand = tshark(file, ...(filter ? ['-Y', filter.peer] : []));
    const [ourAnswer, peerAnswer] = await Promise.all([
      answerOf(ourCommand, asPeerFields),
      answerOf([...peerCommand, '-T', 'fields', ...PEER_FIELDS.flatMap((name) => ['-e', name])]),
    ]);
    if (ourAnswer !== peerAnswer) throw new Error(`${title}: zscope listed ${ourAnswer}, and tshark ${peerAnswer}`);
    const [ours, peer] = await medianCosts(ourCommand, peerCommand);
    yield { title, ours, peer };
  }
}
