// Files that people will try and zscope does not read, each with the way forward.
import { UserError } from '../../../src-shared/base/user-error.ts';
import { startsWithText } from './binary.ts';

export const CONVERT_WITH_EDITCAP = "Convert it with Wireshark's editcap: editcap -F pcapng FILE OUT.pcapng";

const FOREIGN_FORMATS: [magic: string, message: string][] = [
  ['XCP\0', `is a NetXray or Windows Sniffer capture. ${CONVERT_WITH_EDITCAP}`],
  ['GMBU', `is a Network Monitor capture. ${CONVERT_WITH_EDITCAP}`],
  ['snoop\0\0\0', `is a snoop capture. ${CONVERT_WITH_EDITCAP}`],
  ['\xfd7zXZ\0', 'is compressed with xz. Unpack it first: xz -dc FILE | zscope decode -'],
  ['\x28\xb5\x2f\xfd', 'is compressed with zstd. Unpack it first: zstd -dc FILE | zscope decode -'],
  ['BZh9', 'is compressed with bzip2. Unpack it first: bzip2 -dc FILE | zscope decode -'],
  ['\x1f\x8b\x08', 'is gzipped more than once. Unzip it first.'],
  ['%PDF-', 'is a PDF document. Copy the hex out of it into a text file.'],
  ['{\\rtf', 'is a rich text document. Save it as plain text.'],
];

export function refuseForeignFormat(start: Uint8Array): void {
  const foreign = FOREIGN_FORMATS.find(([magic]) => startsWithText(start, magic));
  if (foreign) throw new UserError(foreign[1]);
}
