// The formats that are read, as the window and the desktop's Open dialog name them.
import type { ImportFormatName } from '../frame/reading.ts';

/** The extensions are only the usual ones: a file is recognised by its content. */
export const READ_FORMATS: Record<ImportFormatName, { label: string; extensions: string[] }> = {
  pcap: { label: 'pcap or pcapng', extensions: ['pcapng', 'pcap', 'cap', 'gz'] },
  sniffer: { label: 'DOS Sniffer', extensions: ['syc'] },
  text: { label: 'Hex log or exported text', extensions: ['txt', 'log', 'hex', 'csv', 'jsonl'] },
  bits: { label: 'Line bits as 0 and 1', extensions: ['bits', 'txt'] },
  raw: { label: 'Packed line bits', extensions: ['bin', 'raw'] },
  async: { label: 'Start/stop serial bytes', extensions: ['bin', 'raw'] },
  sigrok: { label: 'sigrok or PulseView', extensions: ['sr', 'csv'] },
  vcd: { label: 'Value Change Dump', extensions: ['vcd'] },
  saleae: { label: 'Saleae Logic export', extensions: ['csv', 'bin'] },
};
