// The analyzer against the simulator, which knows what really happened. ZSCOPE_SEEDS=1000 runs more.
import { describe, expect, test } from 'vitest';
import { FAULT_KINDS } from '../simulation/scenario.ts';
import { simulate } from '../simulation/simulate.ts';
import { analyze, withoutDirection } from './support.ts';

const SEEDS = Number(process.env.ZSCOPE_SEEDS ?? 40);
const FIRST_SEED = Number(process.env.ZSCOPE_SEED ?? 1);
const seeds = (count) => Array.from({ length: count }, (_, i) => FIRST_SEED + i);
const runOf = (seed, overrides) => simulate(seed, { view: seed % 2 ? 'monitor' : 'primary', steps: 30, ...overrides });
const TIMEOUT = 3000 * SEEDS;

test('a run without faults has no warning, however it was captured', { timeout: TIMEOUT }, () => {
  const alarms = seeds(SEEDS).flatMap((seed) => {
    const { records } = runOf(seed, { faults: [] });
    const late = records.slice(1 + ((seed * 37) % (records.length >> 1)));
    const captures = {
      whole: records,
      late,
      undirected: withoutDirection(records),
      'late and undirected': withoutDirection(late),
    };
    return Object.entries(captures).flatMap(([name, capture]) =>
      analyze(capture)
        .alarms.slice(0, 1)
        .map(({ code, first }) => `seed ${seed}, ${name}: ${code} at ${first}`),
    );
  });
  expect(alarms).toEqual([]);
});

/** After a timeout the primary retries, may give up and reset, and then polls with RNR until no UA can be owed. */
const RECOVERY = ['no-response', 'retransmission', 'stuck-frame', 'link-reset', 'busy'];
const LOSS = [...RECOVERY, 'out-of-sequence'];
const UPSET = [...LOSS, 'aborted', 'bad-fcs', 'refused'];
/** All that each kind of fault may lead to. Late answers can collide. */
const CONSEQUENCES = {
  loss: LOSS,
  'bit-error': [...LOSS, 'bad-fcs'],
  delay: [],
  late: [...LOSS, 'bad-fcs'],
  'bad-nr': ['invalid-nr', 'frame-reject', 'link-reset', 'busy'],
  'cable-pull': UPSET,
  'primary-restart': UPSET,
  'secondary-restart': UPSET,
  busy: ['busy', 'retransmission'],
  disable: UPSET,
};

const hasFinding = (frame, code) => frame.findings.some((finding) => finding.code === code);
const after = ({ afterFrame }, findings, ...codes) =>
  findings.some(({ code, last }) => codes.includes(code) && last >= afterFrame);

/** Whether the analysis shows a fault. Undefined where the capture need hold no trace of it. */
const IS_SHOWN = {
  'bit-error': (fault, { frames }, view) =>
    fault.frame && (view === 'monitor' || fault.direction === 'response')
      ? hasFinding(frames[fault.frame - 1], 'bad-fcs')
      : undefined,
  'bad-nr': (fault, { frames, findings }, view) => {
    if (view === 'primary' && fault.direction === 'command') return undefined;
    return hasFinding(frames[fault.frame - 1], 'invalid-nr') || after(fault, findings, 'frame-reject', 'link-reset');
  },
  loss: (fault, { findings }, view, { modulo, loop }) => {
    const { bytes, direction } = fault;
    const hasPf = modulo === 128 && (bytes[1] & 3) !== 3 ? bytes[2] & 1 : bytes[1] & 0x10;
    if (loop || !hasPf || (view === 'monitor' && direction === 'command')) return undefined;
    return findings.some(({ code, address }) => code === 'no-response' && address === fault.address);
  },
  late: (fault, { findings }, view, { duplex }) =>
    duplex === 'half' && view === 'primary' && fault.bytes[0] !== 0xff
      ? findings.some(({ code }) => code === 'no-response' || code === 'bad-fcs')
      : undefined,
  busy: (fault, { frames }) =>
    frames.every((frame) => (frame.record.bytes[1] & 0x0f) !== 0x05 || hasFinding(frame, 'busy')),
  'primary-restart': (_, result) => showsEveryReset(result),
  'secondary-restart': (_, result) => showsEveryReset(result),
  disable: (_, result) => showsEveryReset(result),
  'cable-pull': (_, result) => showsEveryReset(result),
};

/** SNRM or DM straight after a numbered frame of the same station is a reset, whatever else went on. */
function showsEveryReset({ frames }) {
  const isUp = new Map();
  return frames.every((frame) => {
    const { bytes, fcs } = frame.record;
    if (fcs !== 'good') return true;
    const [address, control] = bytes;
    const wasUp = isUp.get(address) === 'both';
    if ((control & 3) === 3) isUp.delete(address);
    else if (frame.direction === 'command') isUp.set(address, isUp.get(address) ?? 'primary');
    else if (isUp.has(address)) isUp.set(address, 'both');
    return !wasUp || ![0x93, 0xdf, 0x1f].includes(control) || hasFinding(frame, 'link-reset');
  });
}

describe.each(FAULT_KINDS)('%s', (kind) => {
  test('is shown, and blamed on nothing else', { timeout: TIMEOUT }, () => {
    let judged = 0;
    const mistakes = seeds(SEEDS / 2).flatMap((seed) => {
      const { records, faults, scenario } = runOf(seed, { faults: [kind], faultRate: 0.03 });
      const result = analyze(records);
      const strays = result.findings.filter(({ code }) => !CONSEQUENCES[kind].includes(code));
      const verdicts = faults
        .filter((fault) => fault.kind === kind)
        .map((fault) => [
          fault,
          IS_SHOWN[kind] ? IS_SHOWN[kind](fault, result, seed % 2 ? 'monitor' : 'primary', scenario) : true,
        ]);
      judged += verdicts.filter(([, isShown]) => isShown !== undefined).length;
      return [
        ...strays.slice(0, 1).map(({ code, first }) => `seed ${seed}: ${code} at ${first}`),
        ...verdicts
          .filter(([, isShown]) => isShown === false)
          .slice(0, 1)
          .map(([{ afterFrame }]) => `seed ${seed}: missed at ${afterFrame}`),
      ];
    });
    expect(mistakes).toEqual([]);
    expect(judged).toBeGreaterThan(0);
  });
});
