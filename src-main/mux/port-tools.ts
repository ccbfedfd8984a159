// What a tester may do to a running port: inject faults, send a frame by hand and borrow the line.
import type { Clock } from '../../src-shared/base/clock.ts';
import { counted } from '../../src-shared/base/text.ts';
import { UserError } from '../../src-shared/base/user-error.ts';
import type { TerminalConfig } from '../../src-shared/config/model.ts';
import { compileFilter } from '../../src-shared/decode/filter/compile.ts';
import { parseControl } from '../../src-shared/frame/control.ts';
import type { Fault } from '../../src-shared/frame/faults.ts';
import { type Direction, type LineFrame, type Modulo, isIntact, opposite } from '../../src-shared/frame/record.ts';
import { formatFault } from '../../src-shared/tester/fault-text.ts';
import { loneFrame } from '../../src-shared/tester/lone-frame.ts';
import type { Adapter, AdapterSetup, OutgoingFrame, Transmission } from '../adapters/adapter.ts';
import { checkTransmission } from '../adapters/check-transmission.ts';
import type { FaultyAdapter } from '../adapters/faults/faulty-adapter.ts';
import type { HandFrameOptions, HandFrameResult, PortTools } from './contract.ts';
import { sendByHand } from './hand-frame.ts';
import { type Lender, Loan } from './loan.ts';
import type { Log } from './log.ts';
import type { SharedLine } from './shared-line.ts';

const MOST_USERS = 64;

/** A port that has stations, as its tools see it. */
export interface TestedPort {
  readonly name: string;
  readonly setup: AdapterSetup;
  readonly line: SharedLine;
  readonly log: Log;
  adapter(): FaultyAdapter;
  terminals(): readonly TerminalConfig[];
  down(): string | undefined;
  suspend(isSuspended: boolean): void;
}

export class RunningPortTools implements PortTools, Lender {
  loan: Loan | undefined;
  readonly line: SharedLine;
  readonly clock: Clock;
  readonly sends: Direction;
  readonly awaitsAnswers: boolean;
  private closedCause: string | undefined;

  constructor(private readonly port: TestedPort) {
    this.line = port.line;
    this.clock = port.setup.clockSource;
    this.awaitsAnswers = port.setup.role === 'primary';
    this.sends = this.awaitsAnswers ? 'command' : 'response';
  }

  moduloOf(address: number | undefined): Modulo {
    return this.port.terminals().find(({ station }) => station.address === address)?.station.modulo ?? 8;
  }

  injectFault(fault: Fault): number {
    this.refuseIfClosed();
    const filter = fault.filter === undefined ? undefined : compileFilter(fault.filter);
    const direction = fault.received ? opposite(this.sends) : this.sends;
    const matches = (frame: LineFrame): boolean => {
      const analyzed = loneFrame(frame, direction, this.moduloOf(frame.bytes[0]));
      analyzed.record.port = this.port.name;
      return filter!(analyzed);
    };
    const id = this.port.adapter().inject(fault, filter && matches);
    this.log('faultInjected', formatFault(fault));
    return id;
  }

  clearFaults(id?: number): number {
    const count = this.port.adapter().clear(id);
    if (count === 0 && id !== undefined) throw new UserError(`port ${this.port.name} has no fault ${id} in force`);
    if (count > 0) this.log('faultsCleared', counted(count, 'fault'));
    return count;
  }

  async sendFrame(frame: OutgoingFrame, options: HandFrameOptions = {}): Promise<HandFrameResult> {
    this.refuseIfTaken();
    const cause = this.down();
    if (cause !== undefined) throw new UserError(`port ${this.port.name} is unavailable: ${cause}`);
    if (this.line.users.size >= MOST_USERS) throw new UserError('too many frames are waiting to be sent by hand');
    this.check({ frames: [frame] });
    const { description, maxSendBytes = Infinity } = this.port.adapter().info;
    if (frame.bytes.length > maxSendBytes)
      throw new UserError(`${description} sends at most ${counted(maxSendBytes, 'byte')} in a frame`);
    const endsTurn = (seen: LineFrame): boolean =>
      isIntact(seen) && !!parseControl(seen.bytes, this.moduloOf(seen.bytes[0]), opposite(this.sends))?.pf;
    // On a loop, nobody can answer the primary without it.
    const goAhead = this.awaitsAnswers && !!this.port.setup.loop;
    return sendByHand({ line: this.line, clock: this.clock, endsTurn }, frame, goAhead, options);
  }

  lend(purpose: string, sends = this.sends): Adapter {
    this.refuseIfTaken();
    if (sends === this.sends) return new Loan(purpose, this);
    const { name, setup } = this.port;
    throw new UserError(`${purpose} sends ${sends}s, which port ${name} cannot, as it is a ${setup.role}`);
  }

  down(): string | undefined {
    return this.port.down();
  }

  check(transmission: Transmission): void {
    checkTransmission(transmission, this.port.setup, this.port.adapter().info);
  }

  take(loan: Loan): void {
    this.refuseIfTaken();
    this.loan = loan;
    this.port.suspend(true);
    this.log('portLent', loan.purpose);
  }

  giveBack(): void {
    if (!this.loan) return;
    this.log('portReturned', this.loan.purpose);
    this.loan = undefined;
    this.port.suspend(false);
  }

  /** Ends whatever is using the line, which is about to be closed. */
  release(cause: string): void {
    this.loan?.revoke(cause);
    this.line.event({ event: 'line-down', cause });
    this.giveBack();
  }

  close(): void {
    this.closedCause = `port ${this.port.name} has been closed`;
    this.release(this.closedCause);
  }

  private refuseIfClosed(): void {
    if (this.closedCause) throw new UserError(this.closedCause);
  }

  private refuseIfTaken(): void {
    this.refuseIfClosed();
    if (this.loan) throw new UserError(`port ${this.port.name} is in use by ${this.loan.purpose}`);
  }

  private log(message: 'faultInjected' | 'faultsCleared' | 'portLent' | 'portReturned', detail: string): void {
    this.port.log.write(`port ${this.port.name}`, message, detail);
  }
}
