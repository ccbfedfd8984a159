import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { frameBits } from '../import/frames.ts';
import { dataChannel, vcdFile } from '../import/logic-files.ts';
import { projectRoot } from '../support/commands.ts';

export const HEX_LOG = `Line 3 trace, sent by Pat <b>today</b>
09:15:02.100 TX 7E C1 93 27 7A 7E
09:15:02.121 RX 7E C1 73 29 9D 7E
09:15:02.142 TX 7E C1 10 C8 C5 D3 D3 D6 7D 5E E3 C8 C5 D9 C5 6B 40 E2 E3 C1 E3 C9 D6 D5 11 CA 7E
09:15:02.163 RX 7E C1 31 3F FC 7E
`;

const IDLE = '1'.repeat(20);
const channelOf = (hex, rateBps) => dataChannel(IDLE + frameBits(hex) + IDLE, rateBps);

/** More channels with frames than one line has. */
export const THREE_LINES = vcdFile({
  D0: channelOf('c193', 9600),
  D1: channelOf('c273', 2400),
  D2: channelOf('c311', 4800),
});

export const EMULATED_LINE = readFileSync(join(projectRoot, 'examples/hdlcnrm_sample.answ'), 'utf8');
/** It listens on a free port of this machine. */
export const REAL_LINE = EMULATED_LINE.replace(/^ *Port 00:00.*$/m, '$&\nLine "listen:127.0.0.1:0"');
