import { describe, expect, test } from 'vitest';
import { parseHex } from '../../src-shared/base/hex.ts';
import { computeFcs } from '../../src-shared/frame/fcs.ts';
import { frameWithFcs } from '../../src-shared/frame/record.ts';
import { analyze, script, withoutDirection } from './support.ts';

/** Frames 1 and 2. */
const UP = '> SNRM P, < UA F';
const idle = (turns, address = 'C1') => Array(turns).fill(`> RR 0 P @${address}, < RR 0 F @${address}`).join(', ');
const burst = (count) => Array.from({ length: count }, (_, ns) => `> I ${ns} 0`).join(', ');
const REFUSAL = '=2D0001020001EF90000821000031';
const XID_WINDOW_2 = '=121201700017000000000109000000000200';

test.each([
  [
    'a whole session',
    `> XID P, < XID F =020001700017, ${UP}, > I 0 0 P, < I 0 1 F, > RR 1 P, < RR 1 F, > DISC P, < UA F`,
  ],
  ['polls of a disconnected station', `${UP}, > DISC P, < UA F, > RR 0 P, < DM F, > TEST P =01, < TEST F =01, ${UP}`],
  ['a request to disconnect', `${UP}, > RR 0 P, < RD F, > DISC P, < UA F`],
  ['initialization', `> SNRM P, < RIM F, > SIM P, < UA F, > UI =01, ${UP}, ${idle(1)}`],
  ['a start in the middle of an answer', '< I 5 3, < I 6 3 F, > I 3 7 P, < RR 4 F'],
  ['a start with frames outstanding', '> I 5 0, < RR 3, > I 6 0 P, < RR 7 F'],
  ['a last poll whose answer the capture ended before', `${UP}, > RR 0 P`],
  ['both ends sending at once', `${UP}, > I 0 0 P, < I 0 1, > I 1 0, < I 1 1, > I 2 2, < RR 2 F, > RR 2 P, < RR 3 F`],
  ['the same data both ways at once', `${UP}, > RR 0 P, > I 0 0 =01, < I 0 0 =01, < RR 1 F, > RR 1 P, < RR 1 F`],
  ['a broadcast, and a poll to all', `> UI @FF =01, > XID P @FF, < XID F @C2, > XID P @FF, ${UP}`],
  ['a loop', '> SNRM P, > SNRM P @C2, > UP @FF, < UA F, < UA F @C2, > UP @FF, < I 0 0 @C2, > RR 1 @C2, > UP @FF'],
  ['a group poll', `${UP}, > UP P @E0, < I 0 0 F, > RR 1 P, < RR 0 F`],
  ['a full window', `${UP}, ${burst(7)}, > RR 0 P, < RR 7 F, > I 7 0 P, < RR 0 F`],
])('%s is no finding', (_, frames) => {
  expect(analyze(script(frames)).briefs).toEqual([]);
});

// Each row: the frames, every finding that they give, and words of the first one's message.
// prettier-ignore
test.each([
  ['a damaged poll', `${UP}, > RR 0 P bad, ${idle(1)}`, ['bad-fcs 3-3 ×1'], /from the primary failed the FCS/],
  ['a poll damaged only at the tap', `${UP}, > RR 0 P bad, < RR 0 F, ${idle(1)}`, ['bad-fcs 3-3 ×1'], /noise/],
  ['a damaged final', `${UP}, > RR 0 P, < RR 0 F bad, ${idle(1)}`, ['bad-fcs 4-4 ×1'], /from station C1/],
  ['damage turn after turn', `${UP}, ${idle(3)}, > RR 0 P, < RR 0 F bad, > RR 0 P, < RR 0 F bad`, ['bad-fcs 10-12 ×2'], /2 frames/],
  ['damage that clears between', `${UP}, > RR 0 P, < RR 0 F bad, ${idle(1)}, > RR 0 P, < RR 0 F bad`, ['bad-fcs 4-4 ×1', 'bad-fcs 8-8 ×1'], /1 frame/],
  ['an I-frame damaged only at the tap', `${UP}, > I 0 0, > I 1 0 bad, > I 2 0 P, < RR 3 F, > I 3 0 P, < RR 4 F`, ['bad-fcs 4-4 ×1'], /FCS/],
  ['a damaged I-frame and its recovery', `${UP}, > I 0 0 bad, > I 1 0 P, < RR 0 F, > I 0 0, > I 1 0 P, < RR 2 F`, ['bad-fcs 3-3 ×1', 'retransmission 6-7 ×2'], /FCS/],
  ['an abort', `${UP}, > RR 0 P, < [C1 10 01] aborted, ${idle(1)}`, ['aborted 4-4 ×1'], /abort/],
  ['a runt', `${UP}, < [55] short, ${idle(1)}`, ['short-frame 3-3 ×1'], /too soon/],
  ['a dead station', '> SNRM P, > SNRM P, > SNRM P, > SNRM P', ['no-response 1-3 ×3'], /did not answer SNRM.*No secondary is heard/],
  ['silence after unlike polls', '> XID P, > TEST P, > SNRM P, > SNRM P', ['no-response 1-3 ×3'], /did not answer a poll \(3 times/],
  ['a dead drop among live ones', `${UP}, > SNRM P @C2, ${idle(1)}, > SNRM P @C2, ${idle(1)}`, ['no-response 3-6 ×2'], /C2.*Other stations answer/],
  ['two spells of silence', `${UP}, > RR 0 P, ${idle(1)}, > RR 0 P, ${idle(1)}`, ['no-response 3-3 ×1', 'no-response 6-6 ×1'], /answered again/],
  ['a late answer', `${UP}, > RR 0 P, > SNRM P @C2 +100, < RR 0 F +20, < UA F @C2`, ['no-response 3-3 ×1'], /too late: frame 5 came 120 ms.*T1/],
  ['an answer with no final', `${UP}, > RR 0 P, < I 0 0, > RR 1 P, < RR 0 F`, ['no-response 3-3 ×1'], /no final/],
  ['a frame lost on its way', `${UP}, > I 0 0 P, < RR 0 F, > I 0 0 P, < RR 1 F`, ['retransmission 5-5 ×1'], /first sent in frame 3.*checkpoint in frame 4/],
  ['REJ', `${UP}, > I 0 0, > I 1 0 P, < REJ 0 F, > I 0 0, > I 1 0 P, < RR 2 F`, ['retransmission 6-7 ×2'], /REJ in frame 5/],
  ['SREJ', `${UP}, ${burst(3)}, > RR 0 P, < SREJ 1 F, > I 1 0, > I 3 0 P, < RR 4 F`, ['retransmission 8-8 ×1'], /SREJ in frame 7/],
  ['a missed acknowledgment', `${UP}, > I 0 0 P, < RR 1 F, > I 0 0 P, < RR 1 F`, ['retransmission 5-5 ×1'], /acknowledgment in frame 4 did not reach/],
  ['three sendings', `${UP}, ${'> I 0 0 P, < RR 0 F, '.repeat(2)}> I 0 0 P, < RR 1 F`, ['retransmission 5-7 ×2'], /N\(S\)=0/],
  ['a stuck frame with another behind it', `${UP}${', > I 0 0, > I 1 0 P, < RR 0 F'.repeat(5)}`, ['stuck-frame 3-15 ×5'], /5 times.*largest frame/],
  ['resending into silence', `${UP}${', > I 0 0 P'.repeat(5)}`, ['no-response 3-6 ×4', 'retransmission 4-7 ×4'], /has not since/],
  ['a skipped N(S)', `${UP}, > I 0 0, > I 2 0, > I 3 0 P, < RR 1 F`, ['out-of-sequence 4-4 ×1'], /N\(S\)=2 where 1 was due/],
  ['an N(R) from nowhere', `${UP}, > RR 0 P, < RR 3 F, > RR 0 P, < RR 3 F, ${idle(1)}`, ['invalid-nr 4-6 ×2'], /N\(R\)=3.*only 0/],
  ['an N(R) that jumps in mid-conversation', '> RR 2 P, < RR 5 F, > RR 2 P, < RR 5 F, > RR 2 P, < RR 7 F', ['invalid-nr 6-6 ×1'], /only 5/],
  ['eight frames outstanding', `${UP}, ${burst(8)}, > RR 0 P, < RR 0 F`, ['window-exceeded 10-10 ×1'], /8 I-frames.*modulo 8 allows 7/],
  ['eight frames and nothing else', burst(8), ['window-exceeded 8-8 ×1'], /allows 7/],
  ['more than an XID allows', `> XID P, < XID F ${XID_WINDOW_2}, ${UP}, ${burst(3)}`, ['window-exceeded 7-7 ×1'], /XID allows 2/],
  ['speaking out of turn', `${UP}, ${idle(1)}, < RR 0 F, ${idle(1)}, < RR 0 F`, ['unpolled-response 5-8 ×2'], /without having been polled/],
  ['another station answering', `${UP}, > RR 0 P, < RR 0 F @C2, > RR 0 P, < RR 0 F @C2, ${idle(1)}`, ['wrong-address 4-6 ×2'], /C2 answered the poll to C1/],
  ['RR after DISC', `${UP}, > DISC P, < UA F, ${idle(2)}`, ['wrong-response 6-8 ×2'], /DM is due/],
  ['RR in answer to SNRM', '> SNRM P, < RR 0 F', ['wrong-response 2-2 ×1'], /UA or DM is due/],
  ['UA in answer to a poll', `${UP}, > RR 0 P, < UA F`, ['wrong-response 4-4 ×1'], /UA in answer to RR/],
  ['an undefined control field', `${UP}, > RR 0 P, < [C1 1B], ${idle(1)}`, ['undefined-control 4-4 ×1'], /1B/],
  ['SABM', '> SABM P, < DM F', ['undefined-control 1-1 ×1'], /HDLC and not SDLC/],
  ['RR with information', `${UP}, > RR 0 P, < RR 0 F =01, ${idle(1)}`, ['info-not-allowed 4-4 ×1'], /RR with 1 byte/],
  ['FRMR at every poll', `${UP}, > I 0 0 P, < FRMR F =100004, > RR 0 P, < FRMR F =100004`, ['frame-reject 4-6 ×2'], /rejected frame 3.*too long.*MAXDATA/],
  ['two resets', `${UP}, > I 0 0, ${UP}, ${UP}`, ['link-reset 4-4 ×1', 'link-reset 6-6 ×1'], /SNRM, leaving 1 I-frame/],
  ['a station that restarts', `${UP}, > RR 0 P, < DM F, ${UP}`, ['link-reset 4-4 ×1'], /DM on a link that was up/],
  ['a station that will not connect', '> SNRM P, < DM F, > SNRM P, < DM F, > SNRM P, < DM F', ['refused 4-6 ×2'], /will not connect/],
  ['a beacon', '> UP @FF, < BCN, < BCN', ['beacon 2-3 ×2'], /upstream/],
  ['two negative responses', `${UP}, > RR 0 P, < I 0 0 ${REFUSAL}, < I 1 0 F ${REFUSAL}`, ['negative-response 4-4 ×1', 'negative-response 5-5 ×1'], /refused BIND.*08210000: invalid session parameters/],
  ['an I-frame that the tap missed', `${UP}, > I 0 0, > I 2 0 P, < RR 3 F`, ['not-captured 5-5 ×1'], /N\(S\)=1/],
  ['a last I-frame that the tap missed', `${UP}, > RR 0 P, < RR 1 F, > RR 0 P, < RR 1 F, > I 1 0 P, < RR 2 F`, ['not-captured 7-7 ×1'], /counts on/],
  ['an answer that the tap missed', `${UP}, > RR 0 P, > RR 1 P, < I 1 0 F, > RR 2 P, < RR 0 F`, ['not-captured 4-4 ×1'], /station C1/],
  ['a poll that the tap missed', `${UP}, < RR 1 F, > I 1 0 P, < RR 2 F`, ['not-captured 3-3 ×1'], /the primary/],
  ['a UA that zscope dropped', `> SNRM P, < UA F dropped, ${UP}`, ['no-response 1-1 ×1'], /frame 2, which zscope dropped/],
  ['an I-frame that zscope dropped', `${UP}, > I 0 0 dropped, > RR 0 P, < RR 0 F, > I 0 0 P, < RR 1 F`, ['retransmission 6-6 ×1'], /zscope dropped frame 3/],
  ['an echo', '> SNRM P, < SNRM P, < UA F, > RR 0 P, < RR 0 F, < RR 0 F, > I 0 0 P =01, < I 0 0 F =01, < RR 1 F', ['echo 2-8 ×3'], /echo=true/],
  ['an echo at a secondary', '> SNRM P, < UA F, > UA F, > RR 0 P, < RR 0 F, > RR 0 F, > RR 0 P, < RR 0 F, > RR 0 F', ['echo 3-9 ×3'], /own frames/],
])('%s', (_, frames, briefs, message) => {
  const result = analyze(script(frames));
  expect(result.briefs).toEqual(briefs);
  expect(result.findings[0].message).toMatch(message);
});

test('a station that lags a poll behind after a timeout is not speaking out of turn', () => {
  const lagging = '> RR 0 P +4, < RR 0 F +68, > RR 0 P +4, < RR 0 F +12, '.repeat(6);
  expect(analyze(script(`${UP}, > RR 0 P, ${lagging}< RR 0 F`)).briefs).toEqual(['no-response 3-3 ×1']);
  expect(analyze(script(`${UP}, > RR 0 P, ${idle(12)}, < RR 0 F`)).briefs).toEqual([
    'no-response 3-3 ×1',
    'unpolled-response 28-28 ×1',
  ]);
});

test('a reset names the trouble that led to it', () => {
  const { briefs, findings } = analyze(script(`${UP}, > RR 0 P, > RR 0 P, > SNRM P, ${UP}`));
  expect(briefs).toEqual(['no-response 3-5 ×3', 'link-reset 5-5 ×1']);
  expect(findings[1].message).toMatch(/follows the no-response that began at frame 3/);
});

test('busy is a note that tells its length, and a warning past 30 s', () => {
  const spell = (ms) => analyze(script(`${UP}, > RR 0 P, < RNR 0 F, > RR 0 P +${ms}, < RNR 0 F, ${idle(1)}`)).findings;
  expect(spell(1970)).toMatchObject([{ code: 'busy', severity: 'note', first: 4, last: 6, count: 2 }]);
  expect(spell(1970)[0].message).toMatch(/for 2 s/);
  expect(spell(31_000)).toMatchObject([{ code: 'busy', severity: 'warning' }]);
});

test('a frame that a busy station keeps refusing is not stuck', () => {
  const { findings } = analyze(script(`${UP}${', > I 0 0 P, < RNR 0 F'.repeat(5)}`));
  expect(findings.map(({ code }) => code)).toEqual(['busy', 'retransmission']);
});

test('a configured window binds only the end that it was configured for', () => {
  const port = (role) => ({ kind: 'port', stations: [{ address: 0xc1, modulo: 8, window: 2, role }] });
  expect(analyze(script([port('primary'), `${UP}, ${burst(3)}`])).briefs).toEqual(['window-exceeded 5-5 ×1']);
  expect(analyze(script([port('secondary'), `${UP}, ${burst(3)}`])).briefs).toEqual([]);
});

test('lost and discarded frames are reported, and nobody is blamed across them', () => {
  const lost = { event: 'frames-lost', count: 40, cause: 'the disk was too slow' };
  const across = analyze(script([`${UP}, > I 0 0 P`, lost, '< I 4 6 F, > I 6 5 P, < RR 7 F']));
  expect(across.briefs).toEqual(['frames-lost 3-4 ×40']);
  expect(across.findings[0].message).toMatch(/40 frames.*the disk was too slow/);

  const discarded = { event: 'frames-discarded', count: 2, cause: 'bad-fcs' };
  expect(analyze(script([`${UP}, > RR 0 P`, discarded, idle(1)])).briefs).toEqual(['bad-fcs 3-3 ×2']);
});

test('an echo shows without directions, and quick retries are not taken for one', () => {
  const echoed = '> SNRM P, > SNRM P +0.5, < UA F, > RR 0 P, > RR 0 P +0.5, < RR 0 F';
  expect(analyze(withoutDirection(script(echoed))).briefs).toEqual(['echo 2-5 ×2']);
  expect(analyze(withoutDirection(script('> SNRM P, > SNRM P, > SNRM P'))).briefs).toEqual(['no-response 1-2 ×2']);
});

test('an echo shows in a log that tells its sides apart, but not which is the primary', () => {
  const records = script('> SNRM P, < SNRM P, < UA F, > RR 0 P, < RR 0 F, < RR 0 F');
  expect(analyze(records.map((record) => ({ ...record, directionInferred: true }))).briefs).toEqual(['echo 2-5 ×2']);
});

test('without directions or times, a damaged poll is taken to have gone unanswered', () => {
  const records = script(`${UP}, > I 0 0 P bad, > RR 0 P, < RR 0 F, > I 0 0 P, < RR 1 F`);
  const { frames, briefs } = analyze(withoutDirection(records).map((record) => ({ ...record, timeUs: 0 })));
  expect(frames.map(({ direction }) => direction)).toEqual(records.map(({ direction }) => direction));
  expect(briefs).toEqual(['bad-fcs 3-3 ×1', 'retransmission 6-6 ×1']);
});

test('a tap that hears one direction gives one finding that says so', () => {
  const session = script(
    `${UP}, ${Array.from({ length: 20 }, (_, i) => `> I ${i % 8} ${i % 8} P, < I ${i % 8} ${(i + 1) % 8} F`)}`,
  );
  for (const heard of ['command', 'response']) {
    const { findings } = analyze(session.filter(({ direction }) => direction === heard));
    expect(findings).toHaveLength(1);
    expect(findings[0].message).toMatch(/hears both directions/);
  }
});

describe('when most frames fail, the finding names the setting', () => {
  const frames = ['C1 93', 'C1 73', 'C1 11', 'C1 11', 'C1 10 01 02 03', 'C1 31'].map(parseHex);
  const reversed = (byte) => parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2);
  const withFcs = (bytes, fcs = computeFcs(bytes)) => [...bytes, fcs & 0xff, fcs >> 8];

  test.each([
    [/no FCS at all. Use --fcs no/, (bytes) => bytes],
    [/bytes swapped/, (bytes) => [...bytes, ...withFcs(bytes).slice(-2).reverse()]],
    [/FCS inverted/, (bytes) => withFcs(bytes, computeFcs(bytes) ^ 0xffff)],
    [/bits of each byte reversed/, (bytes) => withFcs(bytes).map(reversed)],
    [/framing=ibm3705/, (bytes) => [...bytes, 0x47, 0x0f]],
    [/framing=hdlcgw/, (bytes) => [...withFcs(bytes), 0xf0, 0xb8]],
    [/NRZI \(--encoding nrzi\)/, (bytes, i) => withFcs(bytes).map((byte) => byte ^ (37 * i + 5))],
  ])('%s', (advice, onTheLine) => {
    const records = frames.map((bytes, i) => ({
      kind: 'frame',
      timeUs: i,
      port: '0',
      ...frameWithFcs(Uint8Array.from(onTheLine(bytes, i))),
    }));
    const { findings } = analyze([{ kind: 'port', timeUs: 0, port: '0', description: 'NRZ' }, ...records]);
    expect(findings.length).toBeLessThanOrEqual(2);
    for (const { message } of findings) expect(message).toMatch(advice);
  });
});

describe('a traffic cabinet', () => {
  const TS2 = '> [10 83 01], < [10 83 81 00 00], > [FF 83 09 01 02], > [08 83 14], < [08 83 94 00]';

  test.each([
    ['ts2', TS2],
    ['atc', '> [0F 83 3D 00], < [0F 83 BD 00], > [09 83 35], < [09 83 B5 00]'],
  ])('%s is recognised, with no NRM findings', (profile, frames) => {
    const records = script(`${frames}, ${frames}`);
    const result = analyze(withoutDirection(records));
    expect(result.briefs).toEqual([]);
    expect(result.frames.map((frame) => [frame.profile, frame.direction])).toEqual(
      records.map(({ direction }) => [profile, direction]),
    );
  });

  test('a device that does not answer is named with the command', () => {
    const { briefs, findings } = analyze(script(`${TS2}, > [09 83 15], ${TS2}, > [09 83 15], ${TS2}`));
    expect(briefs).toEqual(['no-response 6-12 ×2']);
    expect(findings[0].message).toMatch(/09 did not answer NEMA TS 2 type 21 \(detector BIU 2 call data\)/);
  });
});
