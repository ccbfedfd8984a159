import { UserError } from '../../src-shared/base/user-error.ts';
import type { AdapterInfo, AdapterSetup, Transmission } from './adapter.ts';

/** Refuses what an adapter must not or cannot put on its line. */
export function checkTransmission({ frames }: Transmission, setup: AdapterSetup, info: AdapterInfo): void {
  const refuse = (what: string): never => {
    throw new UserError(`${info.description} cannot send ${what}`);
  };
  if (setup.role === 'monitor') refuse('while it is a monitor');
  if (!info.canSend.badFcs && frames.some((frame) => frame.fcs !== undefined)) refuse('a bad FCS');
  if (!info.canSend.abort && frames.some((frame) => frame.abort)) refuse('an abort');
}
