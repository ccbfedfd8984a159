// Finds the stations on a line with XID and TEST, which set no mode and carry no counts.
import { hexByte, toHex } from '../../src-shared/base/hex.ts';
import { counted } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import { frameFields } from '../../src-shared/decode/fields.ts';
import { summarize } from '../../src-shared/decode/summary.ts';
import { encodeFrame, infoOf, parseControl } from '../../src-shared/frame/control.ts';
import { ALL_STATIONS_ADDRESS, isIntact } from '../../src-shared/frame/record.ts';
import { loneFrame } from '../../src-shared/tester/lone-frame.ts';
import type { FoundStation, ScanOptions, ScanResult } from '../../src-shared/tester/tools.ts';
import type { Adapter } from '../adapters/adapter.ts';
import { refuseEchoingLine } from './echo-probe.ts';
import type { TestFrame, TestLine } from './test-line.ts';
import { type ToolRun, onTestLine, progressReporter, secondsSince } from './tool-run.ts';

const EVERY_STATION = Array.from({ length: ALL_STATIONS_ADDRESS - 1 }, (_, index) => index + 1);
/** Short waits are safe, as an answer names its sender however late it is. Without a rate there is no modem to turn. */
const T1_MS = { withRate: 100, withoutRate: 25 };
const LAST_ANSWER_MS = 1000;
const TRIES_AFTER_DAMAGE = 3;
/** A line that never falls silent must not hold the scan at one address. */
const MOST_FRAMES_AT_ONE_ADDRESS = 16;
const DAMAGED = 'damaged';

class Scanner {
  private readonly found = new Map<number, FoundStation>();
  private readonly asked = new Set<number>();
  private readonly warnings = new Set<string>();

  result(): Omit<ScanResult, 'seconds'> {
    const stations = [...this.found.values()].sort((a, b) => a.address - b.address);
    return { stations, tried: this.asked.size, warnings: [...this.warnings] };
  }

  hasAnswered(address: number): boolean {
    return (this.found.get(address)?.answer ?? DAMAGED) !== DAMAGED;
  }

  async listenFirst(line: TestLine): Promise<void> {
    const unasked = await refuseEchoingLine(line, 'Remove the loop, or add echo=true to the line');
    if (unasked === 0) return;
    this.warnings.add(
      `${counted(unasked, 'frame')} arrived before the first poll: another primary may be on this line`,
    );
  }

  async ask(line: TestLine, address: number, type: 'XID' | 'TEST', t1Ms: number): Promise<void> {
    this.asked.add(address);
    for (let tries = 0; tries < TRIES_AFTER_DAMAGE; tries++) {
      await line.send([{ bytes: encodeFrame({ address, type, pf: true }) }]);
      const wasDamaged = await this.listen(line, t1Ms, address);
      if (!wasDamaged || this.hasAnswered(address)) return;
    }
    const summary = 'Every answer was damaged: two stations may share this address, or the rate or encoding differs';
    this.found.set(address, { address, answer: DAMAGED, summary, fields: {} });
  }

  /** Until the line is silent or this address has answered. Returns whether a damaged frame came. */
  async listen(line: TestLine, silenceMs: number, address?: number): Promise<boolean> {
    let wasDamaged = false;
    for (let count = 0; count < MOST_FRAMES_AT_ONE_ADDRESS; count++) {
      const frame = await line.next(silenceMs);
      if (!frame) break;
      if (isIntact(frame)) this.note(frame, address);
      else wasDamaged = true;
      if (address !== undefined && this.hasAnswered(address)) break;
    }
    return wasDamaged;
  }

  private note(frame: TestFrame, polled: number | undefined): void {
    const address = frame.bytes[0]!;
    const control = parseControl(frame.bytes, 8, 'response');
    if (!control) return;
    if (!this.asked.has(address) && polled !== undefined) {
      this.warnings.add(`${hexByte(address)} spoke before it was polled: it may answer to every address`);
    }
    if (control.type === 'FRMR') this.warnings.add(`${hexByte(address)} answers FRMR, and needs SNRM before it works`);
    if (this.hasAnswered(address) && (control.type !== 'XID' || this.found.get(address)?.answer === 'XID')) return;

    const analyzed = loneFrame({ bytes: frame.bytes, fcs: frame.fcs }, 'response');
    const fields = Object.entries(frameFields(analyzed)).filter(([name]) => name.startsWith('xid.'));
    this.found.set(address, {
      address,
      answer: control.type,
      ...(control.type === 'XID' && { xid: toHex(infoOf(frame.bytes, control)) }),
      summary: summarize(analyzed),
      fields: Object.fromEntries(fields),
    });
  }
}

/** Plays the primary. */
export async function scan(adapter: Adapter, options: ScanOptions, run: ToolRun<ScanResult>): Promise<ScanResult> {
  const addresses = [...new Set(options.addresses ?? EVERY_STATION)];
  if (addresses.length === 0 || !addresses.every((address) => EVERY_STATION.includes(address))) {
    throw new UserError('a scan takes addresses from 01 to FE');
  }
  const rounds = options.xidOnly ? (['XID'] as const) : (['XID', 'TEST'] as const);
  const scanner = new Scanner();
  let startMs: number | undefined;
  const soFar = (): ScanResult => ({ ...scanner.result(), seconds: secondsSince(startMs, run.clock) });
  const report = progressReporter(run, soFar);

  const ending = await onTestLine(adapter, 'command', run, async (line) => {
    const t1Ms = options.t1Ms ?? (line.info.rateBps ? T1_MS.withRate + line.frameMs(2) : T1_MS.withoutRate);
    startMs = run.clock.nowMs();
    await scanner.listenFirst(line);
    for (const [round, type] of rounds.entries()) {
      for (const [index, address] of addresses.entries()) {
        if (!scanner.hasAnswered(address)) await scanner.ask(line, address, type, t1Ms);
        report((round + (index + 1) / addresses.length) / rounds.length);
      }
      if (!addresses.every((address) => scanner.hasAnswered(address))) await scanner.listen(line, LAST_ANSWER_MS);
    }
  });
  return { ...soFar(), ...ending };
}
