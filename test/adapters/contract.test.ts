import { EmulatedCables } from '../../src-main/adapters/emulated/cables.ts';
import { realClock } from '../../src-main/system/real-clock.ts';
import { lacks } from '../support/needs.ts';
import { ptyPair } from '../support/pty.ts';
import { describeContract } from './contract.ts';
import { numberOf, openPort } from './support.ts';

const emulated = (encoding) => async (role, options) => {
  const setup = { cables: new EmulatedCables(realClock), rateBps: 2_048_000, encoding };
  return [await openPort('emulated:x', 'primary', setup), await openPort(`emulated:x${options}`, role, setup)];
};

/** Each joins a primary to a far port of the given role, whose LINE ends in the given options. */
const PAIRS = {
  'emulated NRZ': { join: emulated('nrz') },
  'emulated NRZI': { join: emulated('nrzi') },
  serial: {
    skip: lacks('socat'),
    hangsUp: true,
    async join(role, options) {
      const { a, b, ...cable } = await ptyPair();
      return [await openPort(`serial:${a}`, 'primary'), await openPort(`serial:${b}${options}`, role), cable];
    },
  },
  'tcp to listen': {
    async join(role, options) {
      const far = await openPort(`listen:0${options}`, role);
      return [await openPort(`tcp:127.0.0.1:${numberOf(far)}`, 'primary'), far];
    },
  },
  'listen to tcp': {
    async join(role, options) {
      const near = await openPort('listen:0', 'primary');
      return [near, await openPort(`tcp:127.0.0.1:${numberOf(near)}${options}`, role)];
    },
  },
};

for (const [name, pair] of Object.entries(PAIRS)) describeContract(name, pair);
