// A TEST or an XID and its answer can have the same bytes, so a line that returns our frames would pass for a station.
import { sameBytes } from '../../src-shared/base/bytes.ts';
import { encodeFrame } from '../../src-shared/frame/control.ts';
import { isIntact } from '../../src-shared/frame/record.ts';
import type { TestLine } from './test-line.ts';
import { ToolProblem } from './tool-run.ts';

export const NO_STATION_ADDRESS = 0x00;
const LISTEN_MS = 300;

/** Sends a frame that is for nobody and asks for nothing. Returns how many whole frames arrived unasked meanwhile. */
export async function refuseEchoingLine(line: TestLine, advice: string): Promise<number> {
  const info = new TextEncoder().encode('zscope');
  const bytes = encodeFrame({ address: NO_STATION_ADDRESS, type: 'TEST', pf: false, info });
  await line.send([{ bytes }]);
  await line.pause(LISTEN_MS + line.frameMs(bytes.length));
  const heard = line.takeUnread().filter(isIntact);
  if (heard.some((frame) => sameBytes(frame.bytes, bytes))) {
    throw new ToolProblem(`the line returns our own frames, which would pass for answers. ${advice}`);
  }
  return heard.length;
}
