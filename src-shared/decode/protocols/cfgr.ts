// Loop mode's configure command, which starts and stops a secondary's tests. The response repeats the byte.
import { hexByte } from '../../base/hex.ts';
import type { Dissection } from '../dissection.ts';
import { flagAt, numberAt, readField } from '../field.ts';
import { dissectData } from './data.ts';

const STOP_ALL = 0;
const SELF_TEST = 5;
const FUNCTION = numberAt(0, 'cfgr.function', 'Function', {
  mask: 0xfe,
  names: {
    0: 'stop all tests',
    1: 'beacon test',
    2: 'monitor mode',
    4: 'wrap',
    5: 'self-test',
    6: 'modified link test',
  },
});
const ON = flagAt(0, 0x01, 'cfgr.on', 'On');

export const CFGR_FIELDS = [FUNCTION, ON];

export function dissectCfgr(out: Dissection, start: number): string {
  if (start >= out.bytes.length) return 'Configure, without its function byte';
  out.section?.('Configure', start, start + 1);
  out.header(CFGR_FIELDS, start);
  dissectData(out, start + 1);

  const code = readField(FUNCTION, out.bytes, start);
  const isOn = readField(ON, out.bytes, start) === 1;
  const name = FUNCTION.names?.[code];
  if (name === undefined) return `Configure: unknown function ${hexByte(out.bytes[start]!)}`;
  if (code === STOP_ALL) return `Configure: ${name}`;
  if (code === SELF_TEST && !out.isCommand) return `Configure: self-test ${isOn ? 'passed' : 'failed'}`;
  return `Configure: ${name} ${isOn ? 'on' : 'off'}`;
}
