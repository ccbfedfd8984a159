// Puts a stand-in device at the other end of a pseudo-terminal or a TCP connection.
import { constants, openSync } from 'node:fs';
import { ReadStream } from 'node:tty';
import { onTestFinished } from 'vitest';
import { ptyPair } from '../../support/pty.ts';
import { dial, openPort, startServer } from '../support.ts';

/** Anything this short goes to the host a byte at a time. */
const DRIBBLED_BYTES = 16;

/** `device` is the stand-in of the moment, `sentFrames` what it put on its line, and `onLine` hears them too. */
function createStand(createDevice) {
  const stand = { sentFrames: [] };
  stand.serve = (stream) => {
    let queue = Promise.resolve();
    stand.stream = stream.on('error', () => undefined);
    stand.toHost = (bytes) => {
      for (const part of bytes.length > DRIBBLED_BYTES ? [bytes] : bytes.map((byte) => [byte])) {
        queue = queue.then(
          () => new Promise((resolve) => stream.write(Buffer.from(part), () => setImmediate(resolve))),
        );
      }
    };
    const device = createDevice(stand.toHost, (frame) => stand.sentFrames.push(frame) && stand.onLine?.(frame));
    stand.device = device;
    stream.on('data', (bytes) => bytes.forEach(device.fromHost)).on('close', () => device.stop?.());
  };
  onTestFinished(() => void stand.stream?.destroy());
  return stand;
}

/** The stand, with the `path` for zscope to open. */
export async function standOnPty(createDevice) {
  const stand = createStand(createDevice);
  const { a, b, unplug, plug } = await ptyPair();
  const serve = () => stand.serve(new ReadStream(openSync(b, constants.O_RDWR | constants.O_NOCTTY)));
  serve();
  return Object.assign(stand, { path: a, unplug, plug: () => plug().then(serve) });
}

/** Each gives the stand, with zscope's `port`, and `unplug` and `plug`. */
export const ATTACH = {
  async serial(createDevice, options, role, setup) {
    const stand = await standOnPty(createDevice);
    return Object.assign(stand, { port: await openPort(`serial:${stand.path}?${options}`, role, setup) });
  },
  async tcp(createDevice, options, role, setup) {
    const stand = createStand(createDevice);
    const server = await startServer(stand.serve);
    const port = await openPort(`tcp:127.0.0.1:${server.number}?${options}`, role, setup);
    return Object.assign(stand, { port, unplug: server.stop, plug: server.start });
  },
  async listen(createDevice, options, role, setup) {
    const stand = createStand(createDevice);
    const port = await openPort(`listen:0?${options}`, role, setup);
    const plug = async () => stand.serve(await dial(port));
    await plug();
    return Object.assign(stand, { port, unplug: () => stand.stream.destroy(), plug });
  },
};
