// How messages, statuses and completions are shown.
import { NO_BYTES } from '../../../src-shared/base/bytes.ts';
import { hexNumber, toSpacedHex } from '../../../src-shared/base/hex.ts';
import { counted } from '../../../src-shared/base/text.ts';
import { asciiText, ebcdicText } from '../../../src-shared/decode/ebcdic.ts';
import { describeStatus } from '../../../src-shared/status/codes.ts';
import type { Delivery } from '../../mux/contract.ts';
import type { CommandContext } from '../command.ts';

const BYTES_PER_ROW = 16;
const TAG_VALUES = 0x10000;
export const HIGHEST_TAG = TAG_VALUES - 1;

/** HP's two tags travel as one number. */
export function joinTags(tag1: number, tag2: number): number {
  return tag1 + tag2 * TAG_VALUES;
}

function describeTags(tag: number): string {
  return tag < TAG_VALUES ? `tag ${tag}` : `tags ${tag % TAG_VALUES},${Math.floor(tag / TAG_VALUES)}`;
}

function headline(delivery: Delivery): string {
  switch (delivery.kind) {
    case 'message':
      return `message of ${counted(delivery.data.length, 'byte')}`;
    case 'completion':
      return `send completed, ${describeTags(delivery.tag)}: ${describeStatus(delivery.status)}`;
    case 'status': {
      const frmr = delivery.frmr ? `, FRMR ${toSpacedHex(delivery.frmr)}` : '';
      return `link ${delivery.down ? 'down' : 'up'}: ${describeStatus(delivery.status)}${frmr}`;
    }
  }
}

const countAlphanumerics = (text: string): number => text.replace(/[^a-z0-9 ]/gi, '').length;

function readsBetterAsEbcdic(data: Uint8Array): boolean {
  return countAlphanumerics(ebcdicText(data)) > countAlphanumerics(asciiText(data));
}

function dumpLines(data: Uint8Array, toText: (bytes: Uint8Array) => string): string[] {
  return Array.from({ length: Math.ceil(data.length / BYTES_PER_ROW) }, (_, row) => {
    const bytes = data.subarray(row * BYTES_PER_ROW, (row + 1) * BYTES_PER_ROW);
    return `${hexNumber(row * BYTES_PER_ROW, 4)} ${toSpacedHex(bytes).padEnd(BYTES_PER_ROW * 3)} ${toText(bytes)}`;
  });
}

export async function showDelivery(context: CommandContext, delivery: Delivery): Promise<void> {
  const isTrouble = delivery.kind !== 'message' && delivery.status !== 'IO_OK';
  const data = (delivery.kind !== 'status' && delivery.data) || NO_BYTES;
  const isEbcdic = readsBetterAsEbcdic(data);
  const heading = `ZLU ${delivery.zlu}: ${headline(delivery)}${isEbcdic ? ', shown as EBCDIC' : ''}`;
  await context.print(heading, isTrouble ? 'warning' : undefined);
  for (const line of dumpLines(data, isEbcdic ? ebcdicText : asciiText)) await context.print(line);
}
