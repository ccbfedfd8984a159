// What the two plain stations share. They are written from the rules alone, in modulo 8, and use none of our protocol
// code. `fault` names the one thing that a station does wrong; `habit` something unusual that the rules allow.

export const PF = 0x10;
export const [SNRM, DISC, UA, DM, FRMR, TEST, XID] = [0x83, 0x43, 0x63, 0x0f, 0x87, 0xe3, 0xaf];
export const [RR, RNR] = [0x01, 0x05];
export const FRAME_SIZE = 265;
export const N2 = 4;

export class PlainStation {
  /** Messages not yet acknowledged, the oldest first. */
  queue = [];
  outgoing = [];

  constructor(clock, { address = 0xc1, fault, habit, echo = false, window = 7 } = {}) {
    Object.assign(this, { clock, address, fault, habit, echo, window });
    this.clear();
  }

  async attach(adapter) {
    this.adapter = adapter;
    await adapter.open({
      receiving: () => this.receiving?.(),
      sent() {},
      received: (frame) => this.hear(frame),
      drained: () => {
        this.sending = false;
        if (!this.flush()) this.drained?.();
      },
      event: ({ event }) => {
        if (event === 'line-down') Object.assign(this, { sending: false, outgoing: [] });
        if (event === 'line-up') this.start?.();
      },
    });
    return this;
  }

  hear({ bytes, fcs, damage }) {
    const overlooked =
      (fcs === 'bad' && this.fault === 'no-fcs-check') || (damage === 'aborted' && this.fault === 'takes-aborts');
    if (overlooked || (fcs !== 'bad' && !damage)) this.receive(bytes[0], bytes[1], bytes.subarray(2));
  }

  send(...frames) {
    this.outgoing.push(...frames.map((frame) => ({ bytes: Uint8Array.from([this.address, ...frame]) })));
    if (!this.sending) this.flush();
  }

  flush() {
    this.sending = this.outgoing.length > 0;
    if (this.sending) this.adapter.send({ frames: this.outgoing.splice(0) });
    return this.sending;
  }

  clear() {
    if (this.fault !== 'keeps-vr' || !this.connected) this.vr = 0;
    if (this.fault !== 'keeps-vs' || !this.connected) this.va = 0;
    else this.va = this.vs;
    this.queue.splice(0, this.unacknowledged);
    Object.assign(this, { unacknowledged: 0, retries: 0, peerBusy: false, toldVr: this.vr });
  }

  get vs() {
    return (this.va + this.unacknowledged) & 7;
  }

  get isBusy() {
    return this.habit === 'small-buffer' && this.queue.length >= 2;
  }

  /** The FRMR bits that a numbered frame deserves. */
  flaws(control, info) {
    const isI = (control & 1) === 0;
    if (!isI && (control & 0x0f) !== RR && (control & 0x0f) !== RNR) return 0x01;
    if (!isI && info.length > 0 && this.fault !== 'allows-stray-info') return 0x03;
    if (info.length > FRAME_SIZE && this.fault !== 'no-length-check') return 0x04;
    return (((control >> 5) - this.va) & 7) > this.unacknowledged && this.fault !== 'no-nr-check' ? 0x08 : 0;
  }

  takeNumbered(control, info) {
    const isI = (control & 1) === 0;
    const count = ((control >> 5) - this.va) & 7;
    if (count > 0 && count <= this.unacknowledged && !(isI && this.fault === 'ignores-nr-in-i')) {
      this.queue.splice(0, count);
      Object.assign(this, { va: control >> 5, unacknowledged: this.unacknowledged - count, retries: 0 });
    }
    if (!isI || control & PF) this.peerBusy = !isI && (control & 0x0f) === RNR && this.fault !== 'ignores-rnr';
    if (!isI || this.isBusy || (((control >> 1) & 7) !== this.vr && this.fault !== 'no-sequence-check')) return;
    if (this.fault !== 'stuck-at-7' || this.vr < 7) this.vr = (this.vr + 1) & 7;
    if (this.echo) this.queue.push([...info, this.queue.length, this.vr]);
  }

  /** The frames of a turn, or nothing if the retries are used up. */
  turn({ data = true } = {}) {
    const nr = (this.habit === 'late-acknowledgment' ? this.toldVr : this.vr) << 5;
    this.toldVr = this.vr;
    const frames = [];
    if (data && !this.peerBusy) {
      if (this.unacknowledged > 0 && ++this.retries > N2 && this.fault !== 'retransmits-for-ever') return undefined;
      const end = Math.min(this.queue.length, this.fault === 'window-of-8' ? 8 : this.window);
      for (let i = this.fault === 'no-retransmission' ? this.unacknowledged : 0; i < end; i++) {
        const isAltered = this.fault === 'repeats-other-data' && i < this.unacknowledged;
        frames.push([nr | (((this.va + i) & 7) << 1), ...(isAltered ? [0] : this.queue[i])]);
      }
      this.unacknowledged = end;
    }
    if (frames.length === 0 || this.isBusy || this.habit === 'ends-with-rr')
      frames.push([nr | (this.isBusy ? RNR : RR)]);
    frames.at(-1)[0] |= PF;
    return frames;
  }
}
