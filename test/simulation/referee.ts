// Judges each frame as its station sends it, from nothing but the frames that the station has been given.
import { parseControl, sequenceDistance } from '../../src-shared/frame/control.ts';
import { ALL_STATIONS_ADDRESS } from '../../src-shared/frame/record.ts';
import { Violation } from './violation.ts';

/** One station's view: the last N(R) that reached it, how far past that it has sent, and whether it may speak. */
const newView = () => ({ acknowledged: 0, outstanding: 0, polled: false });

export class Referee {
  #views = { primary: [], secondary: [] };

  constructor(scenario) {
    this.scenario = scenario;
  }

  sending(port, bytes) {
    const { modulo, window, loop } = this.scenario;
    const [address] = bytes;
    const view = this.#view(port, address);
    const control = parseControl(bytes, modulo, port.sends);
    if (port.role === 'secondary') {
      if (!view.polled) throw new Violation('polled', address, `the secondary sent ${control.type} unpolled`);
      if (control.pf && !loop) view.polled = false;
    }
    if (control.type !== 'I') return;
    const ahead = sequenceDistance(view.acknowledged, control.ns, modulo) + 1;
    if (ahead > window) {
      const detail = `the ${port.role} sent N(S) ${control.ns} after N(R) ${view.acknowledged}, with window ${window}`;
      throw new Violation('window', address, detail);
    }
    view.outstanding = Math.max(view.outstanding, ahead);
  }

  /** On a loop no final need end a turn: each poll allows one burst. */
  sentBurst(port, frames) {
    if (this.scenario.loop) for (const [address] of frames) this.#view(port, address).polled = false;
  }

  receiving(port, bytes) {
    const { modulo } = this.scenario;
    const [address] = bytes;
    const control = parseControl(bytes, modulo, port.hears);
    if (address === ALL_STATIONS_ADDRESS && control.type === 'UP') {
      for (const station of port.stations) this.#view(port, station.address).polled = true;
    }
    if (!port.has(address)) return;
    const view = this.#view(port, address);
    if (control.pf) view.polled = true;
    if (control.type === 'SNRM' || control.type === 'SNRME') this.modeSet(port, address);
    if (control.nr === undefined) return;
    view.outstanding = Math.max(0, view.outstanding - sequenceDistance(view.acknowledged, control.nr, modulo));
    view.acknowledged = control.nr;
  }

  modeSet(port, address) {
    Object.assign(this.#view(port, address), { acknowledged: 0, outstanding: 0 });
  }

  /** An N(R) that acknowledges a frame which this station has never sent, if there is one. */
  invalidNr(role, address, random) {
    const { modulo } = this.scenario;
    const { acknowledged, outstanding } = this.#view({ role }, address);
    if (outstanding >= modulo - 1) return undefined;
    return (acknowledged + random.integer(outstanding + 1, modulo - 1)) % modulo;
  }

  #view({ role }, address) {
    return (this.#views[role][address] ??= newView());
  }
}
