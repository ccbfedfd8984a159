import type { ExportFormatName } from '../../../src-shared/decode/export-formats.ts';
import { LINK_TYPE_EXPORTED_PDU } from '../link-types.ts';
import { PcapngWriter } from '../pcapng/writer.ts';
import { csv } from './csv.ts';
import type { ExportFormat } from './exporter.ts';
import { jsonl } from './jsonl.ts';
import { pcap } from './pcap.ts';
import { text } from './text.ts';

/** The formats that are written as the frames go by. The report starts with the findings, so it needs a Capture. */
export const EXPORTERS: Readonly<Record<Exclude<ExportFormatName, 'html'>, ExportFormat>> = {
  pcapng: (out) => new PcapngWriter(out),
  wireshark: (out) => new PcapngWriter(out, LINK_TYPE_EXPORTED_PDU),
  pcap,
  csv,
  jsonl,
  text,
};
