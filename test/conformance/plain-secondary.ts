import { DISC, DM, FRMR, PF, PlainStation, SNRM, TEST, UA } from './plain-station.ts';

/** The least that SDLC asks of a secondary: no XID, TEST, UI, UP, REJ or modulo 128. */
export class PlainSecondary extends PlainStation {
  receive(address, control, info) {
    const mask = { 'any-address': 0, 'seven-address-bits': 0x7f }[this.fault] ?? 0xff;
    if ((address & mask) !== (this.address & mask)) return;
    const answer = this.obey(control, info);
    const isRejected = answer === 'rejected' && this.habit === 'distrusts-rejected-poll';
    if (isRejected || !(control & PF || (this.fault === 'answers-unpolled' && !this.sending))) return;
    const frames = Array.isArray(answer) ? [answer] : this.answer();
    if (this.fault === 'no-final' && this.connected && !answer) frames.at(-1)[0] &= ~PF;
    if (this.fault === 'two-finals' && this.connected && !answer) this.clock.after(50, () => this.send(frames.at(-1)));
    const delayMs = this.fault === 'sometimes-late' && ++this.polls % 15 === 0 ? 300 : this.habit === 'slow' ? 150 : 0;
    if (delayMs > 0) this.clock.after(delayMs, () => this.send(...frames));
    else this.send(...frames);
  }

  obey(control, info) {
    const command = control & ~PF;
    const isBare = info.length === 0 || this.habit === 'later-hdlc';
    if (command === SNRM && isBare && !(this.frmr && this.fault === 'snrm-leaves-frmr')) {
      this.clear();
      Object.assign(this, { connected: true, frmr: undefined, polls: 0 });
      return [UA | PF];
    }
    if (command === DISC && isBare) {
      const answer = this.connected || this.habit === 'ua-to-any-disc' ? UA : DM;
      this.connected &&= this.fault === 'ignores-disc';
      this.frmr = undefined;
      return [answer | PF];
    }
    if (command === TEST && this.fault === 'garbles-test') return [TEST | PF, ...info.map((byte) => byte & 0x7f)];
    if (!this.connected || this.frmr) return undefined;
    const isUnnumbered = (control & 3) === 3;
    const bits = !isUnnumbered ? this.flaws(control, info) : command === SNRM || command === DISC ? 0x03 : 0x01;
    if (!bits) return this.takeNumbered(control, info);
    if (this.fault === 'ignores-undefined' && bits === 0x01) return undefined;
    this.frmr = this.frmrBytes(control, bits);
    return 'rejected';
  }

  frmrBytes(control, bits) {
    const wrongBits = { 'swaps-y-and-z': { 4: 8, 8: 4 }, 'x-without-w': { 3: 2 } }[this.fault]?.[bits];
    const [high, low] = this.fault === 'swaps-frmr-counts' ? [this.vs, this.vr] : [this.vr, this.vs];
    return [this.fault === 'frmr-drops-p' ? control & ~PF : control, (high << 5) | (low << 1), wrongBits ?? bits];
  }

  answer() {
    if (this.frmr) {
      const frame = [FRMR | PF, ...this.frmr];
      if (this.fault === 'frmr-only-once') this.frmr = undefined;
      return [frame];
    }
    const frames = this.connected ? this.turn() : undefined;
    this.connected = frames !== undefined;
    return frames ?? [[DM | PF]];
  }
}
