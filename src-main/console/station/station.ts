// One terminal worked like netcat: lines in are messages sent, and messages received are lines out.
import type { Readable } from 'node:stream';
import { toSpacedHex } from '../../../src-shared/base/hex.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { messageOf } from '../../../src-shared/base/user-error.ts';
import type { Waiters } from '../../../src-shared/base/waiters.ts';
import type { TerminalConfig } from '../../../src-shared/config/model.ts';
import { STATUSES, type StatusName } from '../../../src-shared/status/codes.ts';
import type { TerminalSnapshot } from '../../../src-shared/status/snapshot.ts';
import type { Replies } from '../../../src-shared/tester/replies.ts';
import type { Delivery, Mux, Program } from '../../mux/contract.ts';
import { lineOfMessage, linesOf, messageOfLine } from './message-lines.ts';
import { WaitingRoom } from './waiting-room.ts';

export interface StationOptions {
  input: Readable;
  /** Resolves when the reader has room for more. Until then the station says RNR. */
  print(line: string): Promise<void>;
  tell(message: string): void;
  hex: boolean;
  replies: Replies | undefined;
  interrupted: AbortSignal;
  /** Woken by the mux's `onActivity`. */
  changes: Waiters;
}

export interface StationResult {
  undelivered: number;
  badLines: number;
}

/** Before it disconnects, a primary collects answers until so many polls bring none, or for so long. */
const LINGER = { quietPolls: 2, mostMs: 10_000 };
const FAILURES_NAMED = 20;

export class Station {
  private readonly program: Program;
  private readonly room: WaitingRoom;
  private readonly result: StationResult = { undelivered: 0, badLines: 0 };
  private link: 'untried' | 'never-up' | 'up' | 'lost' = 'untried';

  constructor(
    private readonly mux: Mux,
    private readonly terminal: TerminalConfig,
    private readonly options: StationOptions,
  ) {
    this.program = mux.openProgram();
    this.program.receiveFrom(terminal.zlu);
    mux.setReplies(terminal.zlu, options.replies, (status) => this.fail('a reply', status));
    this.room = new WaitingRoom(this.program, terminal.zlu, options.changes, ({ line }, status) =>
      this.fail(`line ${line}`, status),
    );
  }

  /** Closes the mux at its end. */
  async run(): Promise<StationResult> {
    const { input, interrupted } = this.options;
    const receiving = this.receive();
    interrupted.addEventListener('abort', () => input.destroy());
    this.mux.request(this.terminal.zlu, 'enable');
    await this.readInput();
    if (this.terminal.station.role === 'primary') await this.finishAsPrimary();
    else await this.until(() => false);

    await this.disconnect();
    await this.until(() => this.program.queued === 0);
    await this.mux.close();
    await receiving;
    const { undelivered } = this.result;
    if (undelivered > 0) this.options.tell(`${counted(undelivered, 'message')} not delivered.`);
    return this.result;
  }

  private async readInput(): Promise<void> {
    const { input, hex, interrupted } = this.options;
    let line = 0;
    try {
      for await (const text of linesOf(input)) {
        line++;
        try {
          await this.room.add({ line, data: messageOfLine(text, hex) }, interrupted);
        } catch (error) {
          this.result.badLines++;
          this.options.tell(`line ${line} was not sent: ${messageOf(error)}`);
        }
      }
    } catch (error) {
      if (!interrupted.aborted) throw error;
    }
  }

  private async receive(): Promise<void> {
    const { hex, changes } = this.options;
    for (let delivery; (delivery = await this.program.read());) {
      if (delivery.kind === 'status') this.report(delivery);
      changes.wake();
      if (delivery.kind === 'message') await this.options.print(`${lineOfMessage(delivery.data, hex)}\n`);
    }
  }

  private report({ status, down, frmr }: Extract<Delivery, { kind: 'status' }>): void {
    const text = status === 'IO_OK' ? 'Link up' : STATUSES[status].text;
    const state = down && status !== 'IO_DSBL' ? '; the link is down' : '';
    this.options.tell(`${status}: ${text}${frmr ? ` (${toSpacedHex(frmr)})` : ''}${state}`);
    if (status === 'IO_OK') this.link = 'up';
    else if (down) this.link = this.link === 'up' || this.link === 'lost' ? 'lost' : 'never-up';
    if (status === 'IO_OK' || down) this.room.setLinkUp(!down);
  }

  private fail(what: string, status: StatusName): void {
    if (++this.result.undelivered > FAILURES_NAMED) return;
    this.options.tell(`${status}: ${STATUSES[status].text}; ${what} was not delivered`);
  }

  /** Messages wait for a link that has yet to come up, but not for one that was lost after the input ended. */
  private async finishAsPrimary(): Promise<void> {
    await this.until(() => this.link === 'lost' || (this.link !== 'untried' && this.room.isEmpty));
    if (this.link === 'lost') this.room.close('IO_DOWN');
    await this.until(() => this.room.isEmpty);
    await this.collectAnswers();
  }

  private async collectAnswers(): Promise<void> {
    let isLate = false;
    const cancelTimer = this.mux.clock.after(LINGER.mostMs, () => {
      isLate = true;
      this.options.changes.wake();
    });
    const finals = (): number => this.mux.snapshot().ports[0]!.framesReceived;
    let last = { messages: this.snapshot().received, finals: finals() };
    await this.until(() => {
      const { received } = this.snapshot();
      if (received !== last.messages || this.program.queued > 0) last = { messages: received, finals: finals() };
      return this.link !== 'up' || finals() - last.finals >= LINGER.quietPolls || isLate;
    });
    cancelTimer();
  }

  private async disconnect(): Promise<void> {
    this.room.close('IO_DSBL');
    this.mux.request(this.terminal.zlu, 'disable');
    // An interrupt does not cut this short: N2 bounds it, and a second interrupt kills the process.
    await this.options.changes.until(() => ['Disabled', 'Unavailable'].includes(this.snapshot().state));
  }

  private until(isDone: () => boolean): Promise<void> {
    return this.options.changes.until(isDone, this.options.interrupted);
  }

  private snapshot(): TerminalSnapshot {
    return this.mux.snapshot().terminals[0]!;
  }
}
