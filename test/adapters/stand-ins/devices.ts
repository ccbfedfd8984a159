// Devices as their own sources and captures describe them. Nothing here may use our framing or FCS code.
// Each takes `toHost(bytes)` and `toLine({ bytes, aborted })`, and gives `fromHost(byte)` and `fromLine(frame)`.

export function crc(bytes) {
  let register = 0xffff;
  for (const byte of bytes) {
    for (let bit = 0; bit < 8; bit++) register = (register >> 1) ^ ((register ^ (byte >> bit)) & 1 ? 0x8408 : 0);
  }
  return register;
}

const littleEndian = (value, size) => Array.from({ length: size }, (_, i) => (value >> (8 * i)) & 0xff);
const ascii = (text) => [...Buffer.from(text)];

/** Pins are the processor's levels: 0 is on. */
export function sdlcBridge(toHost, toLine) {
  const device = { rateIndex: 9, outputs: [0, 0, 0, 0], inputs: [0, 1] };
  let frame = [];
  let command = [];
  device.fromHost = (byte) => {
    command.push(byte);
    const [first, code, argument] = command;
    if (first === 0xff && command.length < (code >= 0xf0 && code <= 0xf3 ? 3 : 2)) return;
    command = [];
    if (first !== 0xff || code === 0xff) frame.push(first);
    else if (code === 0xee) frame = [];
    else if (code === 0xef || code === 0xfe) toLine({ bytes: frame.splice(0), aborted: code === 0xfe });
    else if (code === 0xf0) device.rateIndex = argument;
    else if (code === 0xf3) toHost([0xff, 0xf4, device.inputs[argument && 1]]);
    else device.outputs[argument] = code === 0xf1 ? 1 : 0;
  };
  device.fromLine = ({ bytes, aborted }) => {
    const doubled = bytes.flatMap((byte) => (byte === 0xff ? [byte, byte] : byte));
    toHost([...doubled, ...(aborted ? [0xff, 0xfe] : [...littleEndian(crc(bytes), 2).reverse(), 0xff, 0xef])]);
  };
  return device;
}

/** Its counters go out with `pushCounters`, and by themselves once the host has asked. */
export function hdlcGateway(toHost, toLine) {
  const device = { commands: [], maxFrame: 1024, logLevel: 0, receivedBad: 5, sentBad: 0 };
  let stuffed = [];

  let timer;
  const escape = (byte) => (byte < 0x20 || byte === 0x7e || byte === 0x7d ? [0x7d, byte ^ 0x20] : byte);
  const send = (bytes) => toHost([0x7e, ...bytes.flatMap(escape), 0x7e]);
  const say = (type, id, payload) => {
    const bytes = [0xfe, type, id, 1, ...payload];
    send([...bytes, ...littleEndian(crc(bytes), 2)]);
  };
  function obey([, type, id, , ...payload]) {
    if (type === 1) return say(0x81, id, [1, ...ascii(`name=HDLCGW\nmaxframe=${device.maxFrame}\n`)]);
    if (type === 2) device.commands.push(String.fromCharCode(...payload));
    if (type === 3) device.logLevel = payload[0];
    if (type === 4) timer ??= setInterval(device.pushCounters, payload[0] + 256 * payload[1]);
    say(0x82, id, ascii('ok'));
  }
  device.pushCounters = () => {
    const counters = [0, 0, device.sentBad, 0, 0, 0, device.receivedBad, 0];
    say(
      0x84,
      0,
      counters.flatMap((count) => littleEndian(count, 4)),
    );
  };
  device.fromHost = (byte) => {
    if (byte !== 0x7e) return void stuffed.push(byte);
    const bytes = stuffed.flatMap((each, i) => (each === 0x7d ? [] : stuffed[i - 1] === 0x7d ? each ^ 0x20 : each));
    stuffed = [];
    if (bytes[0] === 0xfe && crc(bytes) === 0) obey(bytes.slice(0, -2));
    else if (bytes.length > 0 && bytes.length <= device.maxFrame) toLine({ bytes });
  };
  device.fromLine = ({ bytes, aborted }) => {
    if (!aborted && crc(bytes) === 0xf0b8) return send(bytes);
    device.receivedBad++;
    const text = aborted ? `HDLC abort after ${bytes.length} bytes` : `HDLC frame, ${bytes.length} bytes, FCS BAD`;
    if (device.logLevel >= 2) say(0x83, 0, [2, 0, 0, 0, 0, ...ascii(text)]);
  };
  device.stop = () => clearInterval(timer);
  return device;
}

/** The 3705 emulator, with the pad and the doubled flag that it may send. */
export function emulator3705(toHost, toLine) {
  let seen = [];
  return {
    fromHost(byte) {
      seen.push(byte);
      if (byte !== 0x7e || seen.at(-2) !== 0x0f || seen.at(-3) !== 0x47) return;
      toLine({ bytes: seen.slice(1, -3) });
      seen = [];
    },
    fromLine: ({ bytes }) => toHost([0xaa, 0x7e, 0x7e, ...bytes, 0x47, 0x0f, 0x7e]),
  };
}

export function stunRouter(toHost, toLine) {
  const message = (type, bytes) => toHost([8, 0x31, 0, type, ...littleEndian(bytes.length, 2).reverse(), 1, ...bytes]);
  const seen = [];
  message(2, Array(30).fill(0x08));
  return {
    fromHost(byte) {
      if (seen.push(byte) === 7 + seen[4] * 256 + seen[5]) toLine({ bytes: seen.splice(0).slice(7) });
    },
    fromLine: ({ bytes }) => message(0, bytes),
  };
}

/** A serial device server, which passes bytes on as they are. */
export function deviceServer(toHost, toLine) {
  const seen = [];
  return {
    fromHost: (byte) => seen.push(byte) > 1 && byte === 0x7e && toLine({ bytes: seen.splice(0) }),
    fromLine: ({ bytes }) => toHost(bytes),
  };
}
