// The contract for each framing: two ports, each with a stand-in for its device, and the two devices cabled together.
import { lacks } from '../support/needs.ts';
import { describeContract } from './contract.ts';
import { ATTACH } from './stand-ins/attach.ts';
import { deviceServer, emulator3705, hdlcGateway, sdlcBridge, stunRouter } from './stand-ins/devices.ts';
import { until } from './support.ts';

const BRIDGE = { longestFrame: 300, monitors: false };
const GATEWAY = { longestFrame: 1022, drops: ['badFcs'] };

for (const [kind, options, createDevice, traits] of [
  ['serial', 'framing=async', deviceServer],
  ['serial', 'framing=sdlcbridge&baud=115200', sdlcBridge, BRIDGE],
  ['serial', 'framing=hdlcgw&baud=983000', hdlcGateway, GATEWAY],
  ['tcp', 'framing=async', deviceServer],
  ['tcp', 'framing=sdlcbridge&baud=115200', sdlcBridge, BRIDGE],
  ['tcp', 'framing=hdlcgw', hdlcGateway, GATEWAY],
  ['tcp', 'framing=ibm3705', emulator3705, { fcs: 'absent' }],
  ['listen', 'framing=ibm3705', emulator3705, { fcs: 'absent' }],
  ['listen', 'framing=stun', stunRouter, { fcs: 'absent' }],
]) {
  describeContract(`${kind} ${options}`, {
    skip: kind === 'serial' && lacks('socat'),
    hangsUp: true,
    hasNoise: true,
    ...traits,
    async join(role, farOptions) {
      const near = await ATTACH[kind](createDevice, options, 'primary');
      const far = await ATTACH[kind](createDevice, options + farOptions, role);
      await until(() => near.device && far.device).toBeDefined();
      near.onLine = (frame) => far.device.fromLine(frame);
      far.onLine = (frame) => near.device.fromLine(frame);
      return [near.port, far.port, { unplug: near.unplug, plug: near.plug, addNoise: far.toHost }];
    },
  });
}
