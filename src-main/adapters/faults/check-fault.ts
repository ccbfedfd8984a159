import { UserError } from '../../../src-shared/base/user-error.ts';
import { FAULT_KINDS, FAULT_LIMITS, type Fault } from '../../../src-shared/frame/faults.ts';
import type { AdapterInfo } from '../adapter.ts';

function refuse(cause: string): never {
  throw new UserError(cause);
}

function checkWhole(name: string, value: number | undefined, [lowest, highest]: readonly [number, number]): void {
  if (value === undefined || (Number.isInteger(value) && value >= lowest && value <= highest)) return;
  refuse(`${name} must be a whole number from ${lowest} to ${highest}, not ${value}`);
}

function checkChance(name: string, value: number | undefined): void {
  if (value === undefined || (value > 0 && value <= 1)) return;
  refuse(`${name} must be above 0 and at most 1, such as 0.01, not ${value}`);
}

/** Refuses a fault that makes no sense, or that the adapter cannot really put on its line. */
export function checkFault(fault: Fault, { description, canSend }: AdapterInfo): void {
  const { kind, bits, bitErrorRate, durationMs } = fault;
  if (!FAULT_KINDS.includes(kind)) refuse(`a fault is one of ${FAULT_KINDS.join(', ')}`);
  checkWhole('every', fault.every, FAULT_LIMITS.count);
  checkWhole('count', fault.count, FAULT_LIMITS.count);
  checkWhole('seed', fault.seed, FAULT_LIMITS.seed);
  checkWhole('bits', bits, FAULT_LIMITS.bits);
  checkWhole('ms', durationMs, kind === 'delay' ? FAULT_LIMITS.delayMs : FAULT_LIMITS.pullMs);
  checkChance('rate', fault.rate);
  checkChance('ber', bitErrorRate);

  if (kind !== 'bit-errors' && (bits ?? bitErrorRate) !== undefined) refuse('bits and ber go with bit-errors only');
  if (bits !== undefined && bitErrorRate !== undefined) refuse('give bits or ber, not both');
  if (kind === 'delay' && durationMs === undefined) refuse('a delay needs its length, as in delay ms=500');
  if (kind !== 'delay' && kind !== 'pull' && durationMs !== undefined) refuse('ms goes with delay and pull only');
  if (fault.received && kind !== 'drop' && kind !== 'pull') {
    refuse(`${kind} can only be put on frames that this port sends; a received frame can be dropped`);
  }

  const needsBadFcs = kind === 'bad-fcs' || kind === 'bit-errors';
  if ((needsBadFcs && !canSend.badFcs) || (kind === 'abort' && !canSend.abort)) {
    const what = needsBadFcs ? 'a frame with a wrong FCS' : 'an abort';
    refuse(`${description} cannot send ${what}. To make the far end miss a frame, use drop`);
  }
}
