import { expect, test } from 'vitest';
import { parseLine } from '../../src-main/adapters/line-spec.ts';
import { UserError } from '../../src-shared/base/user-error.ts';

test.each([
  ['emulated:lab 1', { kind: 'emulated', name: 'lab 1' }],
  ['serial:/dev/ttyUSB0?baud=19200&echo=true', { kind: 'serial', path: '/dev/ttyUSB0', baud: 19200, echo: true }],
  ['serial:/dev/serial/by-path/pci-0:1.0', { kind: 'serial', path: '/dev/serial/by-path/pci-0:1.0' }],
  [' Serial:COM3:?DIR=Response\r', { kind: 'serial', path: 'COM3', dir: 'response' }],
  ['serial:\\\\.\\COM12', { kind: 'serial', path: '\\\\.\\COM12' }],
  ['tcp:router.example:1994?framing=async', { kind: 'tcp', host: 'router.example', port: 1994, framing: 'async' }],
  ['serial:COM1?parity=Even&stopbits=2', { kind: 'serial', path: 'COM1', parity: 'even', stopbits: 2 }],
  ['emulated:x?ber=1e-4&seed=7', { kind: 'emulated', name: 'x', ber: 0.0001, seed: 7 }],
  ['tcp://127.0.0.1:5000', { kind: 'tcp', host: '127.0.0.1', port: 5000 }],
  ['tcp:[::1]:5000', { kind: 'tcp', host: '::1', port: 5000 }],
  ['listen:5000', { kind: 'listen', host: '127.0.0.1', port: 5000 }],
  ['listen::5000', { kind: 'listen', host: '127.0.0.1', port: 5000 }],
  ['listen:[::]:0?echo=false', { kind: 'listen', host: '::', port: 0, echo: false }],
])('reads %j', (line, expected) => {
  expect(parseLine(line)).toEqual(expected);
});

test.each([
  ['', 'must be emulated, serial, tcp, listen or synclink'],
  [
    'seriel:COM1',
    'line "seriel:COM1": the kind of line must be emulated, serial, tcp, listen or synclink, not "seriel". Did you mean serial?',
  ],
  ['constructor:x', 'the kind of line must be'],
  ['/dev/ttyUSB0', 'serial:/dev/ttyUSB0'],
  ['COM3', 'serial:COM3'],
  ['127.0.0.1:5000', 'tcp:127.0.0.1:5000'],
  ['serial:', 'write serial:/dev/ttyUSB0 or serial:COM3'],
  ['serial:COM1&baud=300', 'the first option follows a ?'],
  ['serial:COM1?buad=300', 'Did you mean baud?'],
  ['serial:COM1?baud=9,600', 'baud must be a whole number'],
  ['serial:COM1?baud=0', 'baud must be a whole number'],
  ['serial:COM1?baud=300&baud=600', 'baud is given twice'],
  ['serial:COM1?dir=comand', 'Did you mean command?'],
  ['serial:COM1?echo', 'echo must be true or false'],
  ['serial:COM1?framing=asinc', 'Did you mean async?'],
  ['listen:5000?parity=odd', 'an option must be framing, baud, dir, echo, turnaround, group or signals, not "parity"'],
  ['listen:5000?signals=true', 'signals goes with framing=ibm3705, not async'],
  ['serial:COM1?framing=hdlcgw&rts=on', 'rts goes with framing=async, not hdlcgw'],
  ['serial:COM1?stopbits=3', 'stopbits must be a whole number from 1 to 2'],
  ['emulated:x?ber=', 'ber must be a number from 0 to 1'],
  ['tcp:5000', 'it needs a host and a port'],
  ['tcp:host:0', 'the port must be a whole number from 1 to 65535'],
  ['listen:70000', 'the port must be a whole number from 0 to 65535'],
  ['tcp:::1:5000', 'an IPv6 address in brackets'],
  ['tcp:[x]:5000', 'x is not an IPv6 address'],
  ['\x1b[2J:x', 'line "\\x1B[2J:x"'],
])('refuses %j', (line, message) => {
  expect(() => parseLine(line)).toThrow(UserError);
  expect(() => parseLine(line)).toThrow(message);
});
