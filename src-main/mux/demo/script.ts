// What a host and a 3270 controller say to each other, as SNA messages with FID2 headers.
import { concatBytes } from '../../../src-shared/base/bytes.ts';
import { parseHex } from '../../../src-shared/base/hex.ts';
import type { SeededRandom } from '../../../src-shared/base/random.ts';
import { encodeEbcdic } from '../../../src-shared/decode/ebcdic.ts';
import { type Application, enterKey, screen } from './screens.ts';

export interface Step {
  from: 'host' | 'controller';
  /** How long its sender thinks first. */
  pauseMs: number;
  data: Uint8Array;
}

/** The local addresses of a session's two ends. */
interface Session {
  host: number;
  controller: number;
}

const SSCP_PU: Session = { host: 0, controller: 0 };
const SSCP_LU: Session = { host: 0, controller: 2 };
const LU_LU: Session = { host: 1, controller: 2 };

const FLOW = { normal: 0x2c, expedited: 0x2d };

const RH = {
  control: '6B 80 00',
  controlResponse: 'EB 80 00',
  /** These ask for a definite response. The first two hand the turn to the controller. */
  beginBracket: '03 80 A0',
  changeDirection: '03 80 20',
  endBracket: '03 80 40',
  dataResponse: '83 80 00',
  /** Asks for a response only if it fails. */
  input: '03 90 20',
};

/** Cold, FM and TS profile 1, from the SSCP of subarea 7. The answer names no load module. */
const ACTPU = ['11 01 01 05 00 00 00 00 07', '11 11 40 40 40 40 40 40 40 40'] as const;
const ACTLU = ['0D 01 01', '0D 01 01'] as const;
const SDT = ['A0', 'A0'] as const;
const UNBIND = ['32 01', '32'] as const;
/** Profiles 3 and 3, brackets, half duplex, RUs of 256 bytes in and 512 out, LU type 2 with 24 rows of 80. */
const BIND_PARAMETERS = '31 01 03 03 B1 90 30 80 00 00 85 86 00 00 02 00 00 00 00 00 18 50 00 00 7E 00 00';

function step(from: Step['from'], session: Session, flow: number, sequence: number, ...unit: Uint8Array[]): Step {
  const destination = from === 'host' ? session.controller : session.host;
  const header = [flow, 0, destination, session[from], sequence >> 8, sequence & 0xff];
  return { from, pauseMs: 0, data: concatBytes([header, ...unit]) };
}

function* control(session: Session, sequence: number, request: Uint8Array, response: string): Generator<Step> {
  yield { ...step('host', session, FLOW.expedited, sequence, parseHex(RH.control), request), pauseMs: 150 };
  yield step('controller', session, FLOW.expedited, sequence, parseHex(RH.controlResponse), parseHex(response));
}

function bind(name: string): Uint8Array {
  return concatBytes([parseHex(BIND_PARAMETERS), [name.length], encodeEbcdic(name), [0]]);
}

/** One operator's visit: a bracket of screens and replies. */
function* visit(application: Application, random: SeededRandom): Generator<Step> {
  const pages = application.pages(random);
  for (const [index, { lines, typed }] of pages.entries()) {
    const sequence = index + 1;
    const header = index === 0 ? RH.beginBracket : typed === undefined ? RH.endBracket : RH.changeDirection;
    const output = step('host', LU_LU, FLOW.normal, sequence, parseHex(header), screen(application.title, lines));
    yield { ...output, pauseMs: random.integer(80, 400) };
    yield step('controller', LU_LU, FLOW.normal, sequence, parseHex(RH.dataResponse));
    if (typed === undefined) return;
    const input = step('controller', LU_LU, FLOW.normal, sequence, parseHex(RH.input), enterKey(typed));
    yield { ...input, pauseMs: random.integer(1200, 4500) };
  }
}

/** Activates the controller and its display, then binds one session after another, without end. */
export function* script(application: Application, random: SeededRandom): Generator<Step> {
  yield* control(SSCP_PU, 1, parseHex(ACTPU[0]), ACTPU[1]);
  yield* control(SSCP_LU, 1, parseHex(ACTLU[0]), ACTLU[1]);
  for (;;) {
    yield* control(LU_LU, 1, bind(application.name), '31');
    yield* control(LU_LU, 2, parseHex(SDT[0]), SDT[1]);
    yield* visit(application, random);
    yield* control(LU_LU, 3, parseHex(UNBIND[0]), UNBIND[1]);
  }
}
