// A short capture with one of everything that the trace shows, as a file to upload.
import { hexByte } from '../../src-shared/base/hex.ts';

const lines = ['# zscope text 1'];
let [frames, timeMs] = [0, Date.UTC(2026, 0, 14, 9, 30)];

function frame(port, way, hex, marks = 'fcs=good') {
  lines.push(`${++frames}  ${new Date((timeMs += 10)).toISOString()}  ${port}  ${way}  \t[${hex}] ${marks}`);
}

function exchange(port, command, response, times = 1) {
  for (let time = 0; time < times; time++) {
    frame(port, 'P>S', command);
    frame(port, 'S>P', response);
  }
}

const event = (facts) =>
  lines.push(`# ${JSON.stringify({ kind: 'event', timeUs: timeMs * 1000, port: 'A', ...facts })}`);

const HELLO_IN_EBCDIC = 'C8 C5 D3 D3 D6';
event({ event: 'signals', signals: { dcd: true } });
exchange('A', 'C1 93', 'C1 73');
exchange('A', 'C1 11', 'C1 11', 5); // 3 to 12
frame('A', 'P>S', `C1 10 ${HELLO_IN_EBCDIC}`, 'fcs=bad receivedFcs=BEEF injected="one bit flipped"'); // 13
exchange('A', 'C1 11', 'C1 11');
exchange('A', `C1 10 ${HELLO_IN_EBCDIC}`, 'C1 31'); // 16 and 17
exchange('A', 'C1 11', 'C1 31', 3);
event({ event: 'signals', signals: { dcd: false } });
event({ event: 'line-down', cause: '<b>unplugged</b>' });
event({ event: 'line-up' });
exchange('A', 'C1 11', 'C1 31', 2); // 24 to 27
exchange('B', 'C2 93', 'C2 73');
exchange('B', 'C2 10 68 65 6C 6C 6F', 'C2 31'); // 30 says hello in ASCII
for (let ns = 1; ns <= 40; ns++) {
  const [sent, acknowledged] = [0x10 | ((ns % 8) << 1), 0x11 | (((ns + 1) % 8) << 5)].map(hexByte);
  exchange('A', `C1 ${sent} ${'40 '.repeat(200)}F1`, `C1 ${acknowledged}`); // 32 to 111
}

export const TROUBLED_LINE = {
  name: 'troubled.txt',
  mimeType: 'text/plain',
  buffer: Buffer.from(`${lines.join('\n')}\n`),
};
