import { DM, FRMR, N2, PF, PlainStation, SNRM, UA, XID } from './plain-station.ts';

export const T1_MS = 200;

/** The least that SDLC asks of a primary: one station, two-way alternate, and no REJ, UI or RD. */
export class PlainPrimary extends PlainStation {
  start() {
    this.silences = 0;
    this.restart();
  }

  restart() {
    this.clear();
    Object.assign(this, { connected: false, mustReset: false, identified: this.habit !== 'xid-first' });
    this.poll();
  }

  poll(options) {
    this.cancelTimer?.();
    this.waiting = false;
    if (!this.connected) return this.send([(this.identified ? SNRM : XID) | PF]);
    const frames = this.mustReset ? undefined : this.turn(options);
    if (!frames) return this.restart();
    if (this.habit === 'multipoint') this.outgoing.push({ bytes: Uint8Array.of(0xc5, 0x01) });
    this.send(...frames);
  }

  drained() {
    this.waiting = true;
    this.startT1();
  }

  receiving() {
    if (this.waiting && this.fault !== 'no-t1-restart') this.startT1();
  }

  startT1() {
    this.cancelTimer?.();
    this.cancelTimer = this.clock.after(this.fault === 'short-t1' ? T1_MS / 4 : T1_MS, () => this.timedOut());
  }

  timedOut() {
    if (this.fault === 'no-timer' && this.connected) return;
    if (this.fault === 'timeout-acknowledges') this.takeNumbered((this.vs << 5) | 1, []);
    if (++this.silences > N2 && this.fault !== 'polls-for-ever') return this.start();
    this.poll({ data: false });
  }

  receive(address, control, info) {
    if (!this.waiting || (address !== this.address && this.fault !== 'any-address')) return;
    this.receiving();
    const response = control & ~PF;
    if (!this.connected) {
      this.identified ||= response === XID;
      this.connected = response === UA || (response === DM && this.fault === 'dm-for-ua');
    } else if ((control & 3) === 3) {
      this.mustReset ||= response !== { 'ignores-frmr': FRMR, 'ignores-dm': DM, 'ignores-undefined': 0x2b }[this.fault];
    } else if (this.flaws(control, info)) this.mustReset = true;
    else this.takeNumbered(control, info);

    if (!(control & PF)) return;
    Object.assign(this, { silences: 0, waiting: false });
    this.cancelTimer();
    if (this.mustReset && this.fault === 'sends-frmr') this.send([FRMR, control, 0, 1]);
    this.cancelTimer = this.clock.after(this.habit === 'slow' ? 3000 : 10, () => this.poll());
  }
}
