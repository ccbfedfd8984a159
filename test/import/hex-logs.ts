// The ways in which logs write frames.
import { withFcs } from './frames.ts';

const pairs = (hex) => hex.match(/../g);
export const spaced = (hex, gap = ' ') => pairs(hex).join(gap).toUpperCase();
export const escaped = (hex) =>
  pairs(hex)
    .map((byte) => ({ '7e': '7d5e', '7d': '7d5d' })[byte] ?? byte)
    .join('');
const rowsOf = (hex, width) => hex.match(new RegExp(`.{1,${2 * width}}`, 'g'));
const ascii = (hex) =>
  Buffer.from(hex, 'hex')
    .toString('latin1')
    .replace(/[^ -~]/g, '.');
const offset = (value, digits, base = 16) => value.toString(base).padStart(digits, '0');
const way = (i, sent, received) => (i % 2 ? received : sent);
export const dump = (hex, width, row) =>
  rowsOf(hex, width)
    .map((bytes, i) => row(bytes, i * width))
    .join('\n');
const halves = (hex) =>
  rowsOf(hex, 8)
    .map((half) => spaced(half).toLowerCase())
    .join('  ');
const swapped = (hex) =>
  hex
    .padEnd(Math.ceil(hex.length / 4) * 4, '0')
    .replace(/(..)(..)/g, '$2$1 ')
    .trim();

/** Each writes one frame. Those under LABELLED also say who sent it. */
export const BARE = {
  spaces: (hex) => spaced(hex),
  joined: (hex) => hex,
  colons: (hex) => spaced(hex, ':'),
  dashes: (hex) => spaced(hex, '-'),
  dots: (hex) => spaced(hex, '.'),
  tabs: (hex) => spaced(hex, '\t'),
  commas: (hex) => spaced(hex, ','),
  'angle brackets': (hex) => `<${spaced(hex, '><')}>`,
  'square brackets': (hex) => `[${spaced(hex, '][')}]`,
  '0x': (hex) => `0x${pairs(hex).join(' 0x')}`,
  '0x once': (hex) => `0x${hex}`,
  dollars: (hex) => `$${spaced(hex, ',$')}`,
  'h after': (hex) => `${spaced(hex, 'h ')}h`,
  "IBM's X''": (hex) => `X'${hex.toUpperCase()}'`,
  'groups of four': (hex) => rowsOf(hex, 4).join(' ').toUpperCase(),
  'bare escapes': (hex) => `\\x${pairs(hex).join('\\x')}`,
  'a C string': (hex) => `"\\x${pairs(hex).join('\\x')}",`,
  hexlify: (hex) => `b'${hex}'`,
  "Node's buffers": (hex) => `<Buffer ${spaced(hex).toLowerCase()}>`,
  Java: (hex) => `new byte[] { (byte) 0x${pairs(hex).join(', (byte) 0x')} };`,
  'C over several lines': (hex, i) =>
    `static const unsigned char pkt${i}[${hex.length / 2}] = {\n${dump(hex, 8, (row) => `0x${pairs(row).join(', 0x')}, /* ${ascii(row)} */`)}\n};\n`,
  numbered: (hex, i) => `${i + 8} ${spaced(hex)}`,
  'numbered with colons': (hex, i) => `${i + 10}: ${spaced(hex)}`,
  'with lengths': (hex) => `[${hex.length / 2}] ${spaced(hex)}`,
  'with names after': (hex, i) => `${spaced(hex)}   ${['SNRM', 'UA', 'the text', 'RR 1'][i]}`,
  'quoted in a mail': (hex) => `> ${spaced(hex)}`,
  'named by a logger': (hex) => `Mar  2 09:15:02 gw sdlcd[1234]: modem0: ${spaced(hex)}`,
  'wrapped at 16': (hex) => dump(hex, 16, (row) => spaced(row)),
  'hexdump -C': (hex) =>
    `${dump(hex, 16, (row, at) => `${offset(at, 8)}  ${halves(row).padEnd(48)}  |${ascii(row)}|`)}\n${offset(hex.length / 2, 8)}`,
  hexdump: (hex) => `${dump(hex, 16, (row, at) => `${offset(at, 7)} ${swapped(row)}`)}\n${offset(hex.length / 2, 7)}`,
  'od -t x1': (hex) =>
    `${dump(hex, 16, (row, at) => `${offset(at, 7, 8)} ${spaced(row)}`)}\n${offset(hex.length / 2, 7, 8)}`,
  xxd: (hex) => dump(hex, 16, (row, at) => `${offset(at, 8)}: ${rowsOf(row, 2).join(' ').padEnd(39)}  ${ascii(row)}`),
  tcpdump: (hex) =>
    dump(hex, 16, (row, at) => `\t0x${offset(at, 4)}:  ${rowsOf(row, 2).join(' ').padEnd(39)}  ${ascii(row)}`),
  Wireshark: (hex) => `${dump(hex, 16, (row, at) => `${offset(at, 4)}   ${spaced(row).padEnd(47)}   ${ascii(row)}`)}\n`,
  'a dump of eights': (hex) => dump(hex, 8, (row, at) => `${offset(at, 2)}: ${spaced(row).padEnd(23)}  ${ascii(row)}`),
};

export const LABELLED = {
  'TX and RX': (hex, i) => `${way(i, 'TX', 'RX')} ${spaced(hex)}`,
  "the secondary's log": (hex, i) => `${way(i, 'Received', 'Sent')} ${hex.length / 2} bytes: ${spaced(hex)}`,
  'lengths without a name': (hex, i) => `${way(i, 'TX', 'RX')} ${hex.length / 2} ${spaced(hex)}`,
  'len=': (hex, i) => `[  12.${i}00000] ttyS0 ${way(i, 'write', 'read')} len=${hex.length / 2} data=${hex}`,
  'len and a blank': (hex, i) => `177244290210${i} ${way(i, 'TX', 'RX')} len ${hex.length / 2} ${spaced(hex)}`,
  'the station named first': (hex, i) =>
    `${way(i, 'Sending frame to', 'Received frame from')} station C1: ${spaced(hex)}`,
  'the station in brackets': (hex, i) => `${way(i, 'TX', 'RX')} [C1] ${spaced(hex)}`,
  strace: (hex, i) =>
    `${way(i, 'write', 'read')}(3, "${pairs(hex)
      .map((byte) => `\\${offset(parseInt(byte, 16), 3, 8)}`)
      .join('')}", 6) = 6`,
  text2pcap: (hex, i) => `${way(i, 'I', 'O')} 09:15:0${i}.100\n000000 ${spaced(hex)}`,
  'double arrows': (hex, i) => `${way(i, '<<', '>>')} ${spaced(hex)}`,
  'real arrows': (hex, i) => `12:00:0${i} ${way(i, '→', '←')} ${spaced(hex)}`,
  'named ends': (hex, i) => `host ${way(i, '->', '<-')} 3174: ${spaced(hex)}`.replace('3174', 'cu'),
  'DTE and DCE': (hex, i) => `${way(i, 'DCE', 'DTE')} ${spaced(hex)}`,
  roles: (hex, i) => `${way(i, 'master', 'slave')}: ${spaced(hex)}`,
  initials: (hex, i) => `${way(i, 'R:', 'T:')} ${hex}`,
  'with frame names': (hex, i) => `${way(i, 'TX', 'RX')} ${['SNRM', 'UA', 'I', 'RR'][i]} ${spaced(hex)}`,
  colour: (hex, i) => `\x1b[32m${way(i, 'TX', 'RX')}\x1b[0m ${spaced(hex)}`,
  CSV: (hex, i) => `${i ? '' : 'No,Time,Way,Data\n'}${i + 10},0.${i}5,${way(i, 'out', 'in')},${spaced(hex)}`,
  JSON: (hex, i) => JSON.stringify({ t: 1.5 + i, dir: way(i, 'tx', 'rx'), hex }),
  'a label after': (hex, i) => `${spaced(hex)} (${way(i, 'TX', 'RX')})`,
  'a label above': (hex, i) =>
    `${way(i, 'TX', 'RX')} (${hex.length / 2} bytes):\n${dump(hex, 16, (row) => `  ${spaced(row)}`)}`,
  'a label above a dump': (hex, i) =>
    `10:00:0${i} ${way(i, 'SEND', 'RECV')}\n${dump(hex, 16, (row, at) => `${offset(at, 4)}  ${halves(row).padEnd(48)}  ${ascii(row)}`)}`,
  'a label on each row': (hex, i) =>
    dump(hex, 16, (row, at) => `10:00:0${i}.5 ${way(i, 'TX', 'RX')} ${offset(at, 4)}: ${spaced(row)}`),
  'hanging rows': (hex, i) =>
    `${way(i, 'TX', 'RX')}: ${rowsOf(hex, 10)
      .map((row) => spaced(row))
      .join('\n    ')}`,
};

export const DRESS = {
  plain: [(hex) => hex, 'absent'],
  FCS: [withFcs, 'good'],
  'FCS and escapes': [(hex) => escaped(withFcs(hex)), 'good'],
  flags: [(hex) => `7e${hex}7e`, 'absent'],
  'flags and escapes': [(hex) => `7e${escaped(hex)}7e`, 'absent'],
  'flags and FCS': [(hex) => `7e${withFcs(hex)}7e`, 'good'],
  everything: [(hex) => `7e${escaped(withFcs(hex))}7e`, 'good'],
};
