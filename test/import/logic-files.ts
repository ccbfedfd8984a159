// Writes what a logic analyzer would record of a line. A channel is `{ level, edges }`, with its times in seconds.
import { zipSync } from 'fflate';
import { SeededRandom } from '../../src-shared/base/random.ts';

/** `jitter` is the most that an edge is off, in bits. `rateAt` gives the rate's factor at each bit. */
export function dataChannel(bits, rateBps, { start = 0, jitter = 0, rateAt = () => 1, glitches = 0, seed = 1 } = {}) {
  const random = new SeededRandom(seed);
  const edges = [];
  let time = start;
  for (let i = 0; i < bits.length; i++) {
    const length = 1 / (rateBps * rateAt(i));
    if (i > 0 && bits[i] !== bits[i - 1]) edges.push(time + (2 * random.next() - 1) * jitter * length);
    if (random.chance(glitches)) edges.push(time + 0.45 * length, time + 0.55 * length);
    time += length;
  }
  return { level: Number(bits[0]), edges, end: time };
}

/** Each bit starts with the clock at `restLevel`, and the clock changes in its middle. */
export function clockChannel(bitCount, rateBps, restLevel = 0) {
  const edges = Array.from({ length: 2 * bitCount - 1 }, (_, i) => (i + 1) / 2 / rateBps);
  return { level: restLevel, edges, end: bitCount / rateBps };
}

const endOf = (channels) => Math.max(...Object.values(channels).map(({ end }) => end));

/** Each change as `[time, levels]`, from time 0 to the end. */
function changes(channels) {
  const all = Object.values(channels);
  const levels = all.map(({ level }) => level);
  const edges = all.flatMap(({ edges }, i) => edges.map((time) => [time, i])).sort((a, b) => a[0] - b[0]);
  const rows = [[0, [...levels]]];
  for (const [time, i] of edges) {
    levels[i] ^= 1;
    if (time - rows.at(-1)[0] < 1e-10) rows.pop();
    rows.push([time, [...levels]]);
  }
  return [...rows, [endOf(channels), levels]];
}

/** A byte for each sample, with the first channel in its lowest bit. */
export function samplesOf(channels, sampleRate) {
  const samples = new Uint8Array(Math.ceil(endOf(channels) * sampleRate));
  const rows = changes(channels);
  rows.forEach(([time, levels], i) => {
    const byte = levels.reduce((sum, level, bit) => sum | (level << bit), 0);
    samples.fill(byte, Math.ceil(time * sampleRate - 1e-6), Math.ceil((rows[i + 1]?.[0] ?? 1e9) * sampleRate - 1e-6));
  });
  return samples;
}

export function sigrokParts(channels, sampleRate, partBytes = 4096) {
  const probes = Object.keys(channels).map((name, i) => `probe${i + 1}=${name}\n`);
  const metadata = `[global]\n\n[device 1]\ncapturefile=logic-1\nsamplerate=${sampleRate / 1000} kHz\n${probes.join('')}unitsize=1\n`;
  const samples = samplesOf(channels, sampleRate);
  const parts = { version: Buffer.from('2'), metadata: Buffer.from(metadata) };
  for (let at = 0; at < samples.length; at += partBytes)
    parts[`logic-1-${at / partBytes + 1}`] = samples.subarray(at, at + partBytes);
  return parts;
}

export const zipped = (parts) => zipSync(parts, { level: 1, mtime: '2026-03-02' });
export const sigrokFile = (...args) => zipped(sigrokParts(...args));

export function saleaeCsvFile(channels) {
  const rows = changes(channels).map(([time, levels]) => `${time.toFixed(9)},${levels}\n`);
  return `Time [s],${Object.keys(channels)}\n${rows.join('')}`;
}

export function vcdFile(channels) {
  const id = (i) => String.fromCharCode(33 + i);
  const declared = Object.keys(channels).map((name, i) => `$var wire 1 ${id(i)} ${name} $end\n`);
  const rows = changes(channels).map(
    ([time, levels]) => `#${Math.round(time * 1e9)}\n${levels.map((level, i) => `${level}${id(i)}\n`).join('')}`,
  );
  return `$timescale 1ns $end\n${declared.join('')}$enddefinitions $end\n${rows.join('')}`;
}

export function saleaeBinaryFile({ level, edges, end }, version = 0) {
  const file = Buffer.alloc(44 + 8 * edges.length);
  file.write('<SALEAE>');
  file.writeUInt32LE(version, 8);
  file.writeUInt32LE(level, 16);
  file.writeDoubleLE(end, 28);
  file.writeBigUInt64LE(BigInt(edges.length), 36);
  edges.forEach((time, i) => file.writeDoubleLE(time, 44 + 8 * i));
  return file;
}
