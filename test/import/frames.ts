/** SNRM, UA, an I-frame whose EBCDIC text holds a 7E, and RR. */
export const FOUR = ['c193', 'c173', 'c110c8c5d3d3d67ee3c8c5d9c56b40e2e3c1e3c9d6d5', 'c131'];
export const TURNS = ['command', 'response', 'command', 'response'];

/** CRC-16/X-25 a bit at a time, so that the product's table is not its own judge. */
export function withFcs(hex) {
  let register = 0xffff;
  for (const byte of Buffer.from(hex, 'hex')) {
    register ^= byte;
    for (let bit = 0; bit < 8; bit++) register = register & 1 ? (register >> 1) ^ 0x8408 : register >> 1;
  }
  return hex + Buffer.from([~register & 0xff, (~register >> 8) & 0xff]).toString('hex');
}

export const FLAG_BITS = '01111110';

/** A frame between two flags as 0/1 text, made without the product's encoder. */
export function frameBits(hex, checked = withFcs(hex)) {
  const bits = Array.from(Buffer.from(checked, 'hex'), (byte) =>
    [...byte.toString(2).padStart(8, '0')].reverse().join(''),
  );
  return FLAG_BITS + bits.join('').replaceAll('11111', '111110') + FLAG_BITS;
}

export const inverted = (bits) => bits.replace(/[01]/g, (bit) => String(1 - bit));

export function nrzi(bits) {
  let level = 1;
  return bits.replace(/[01]/g, (bit) => String((level ^= 1 - bit)));
}
