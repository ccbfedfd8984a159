/** Ways to break the stations, each of which the simulator must catch. scripts/mutate.ts tries them. */
export const MUTATIONS = [
  {
    name: 'Checkpoint rule: a P or F that shows a loss causes no resend',
    file: 'src-main/link/transfer.ts',
    rule: 'if (this.showsLoss) this.resend();',
    broken: 'if (this.showsLoss) return;',
  },
  {
    name: 'Window test: one frame too many may be outstanding',
    file: 'src-main/link/send-window.ts',
    rule: 'Math.min(this.size, ',
    broken: 'Math.min(this.size + 1, ',
  },
  {
    name: 'N(R) check: any N(R) is taken as valid',
    file: 'src-main/link/send-window.ts',
    rule: '<= this.numbered.length + this.withdrawn;',
    broken: '< this.modulo;',
  },
  {
    name: 'N(S) check: an I-frame is taken out of sequence',
    file: 'src-main/link/transfer.ts',
    rule: 'this.outOfSequence = ns !== this.vr;',
    broken: 'this.outOfSequence = false;',
  },
  {
    name: 'A secondary speaks without P',
    file: 'src-main/link/secondary-station.ts',
    rule: 'if (!this.isPoll(control, bytes)) return;',
    broken: '',
  },
  {
    name: 'T1 does not restart on a frame without F',
    file: 'src-main/link/reply-timer.ts',
    rule: 'if (this.restartsLeft-- > 0) this.restart();',
    broken: 'if (false);',
  },
  {
    name: 'A failed message is completed again when it is acknowledged',
    file: 'src-main/link/send-window.ts',
    rule: 'else if (this.completed > 0) this.completed--;',
    broken: '',
  },
];
