import type { ExportFormatName } from '../../../src-shared/decode/export-formats.ts';
import { LINK_TYPE_EXPORTED_PDU } from '../link-types.ts';
import { PcapngWriter } from '../pcapng/writer.ts';
import type { ExportFormat } from './exporter.ts';
import { jsonl } from './jsonl.ts';
import { pcap } from './pcap.ts';
import { text } from './text.ts';

export const EXPORTERS: Readonly<Record<ExportFormatName, ExportFormat>> = {
  pcapng: (out) => new PcapngWriter(out),
  wireshark: (out) => new PcapngWriter(out, LINK_TYPE_EXPORTED_PDU),
  pcap,
  text,
  jsonl,
};
