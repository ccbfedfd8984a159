/** What a capture can be exported as. Where two share an extension, the extension stands for the first. */
export const EXPORT_FORMATS = [
  { name: 'pcapng', label: 'Capture (pcapng)', extension: 'pcapng' },
  { name: 'wireshark', label: 'For Wireshark, with polls and finals (pcapng)', extension: 'pcapng' },
  { name: 'pcap', label: 'Classic pcap', extension: 'pcap' },
  { name: 'csv', label: 'Spreadsheet (CSV)', extension: 'csv' },
  { name: 'jsonl', label: 'JSON Lines', extension: 'jsonl' },
  { name: 'text', label: 'Text', extension: 'txt' },
  { name: 'html', label: 'Report, findings first (HTML)', extension: 'html' },
] as const;

export type ExportFormatName = (typeof EXPORT_FORMATS)[number]['name'];

/** Frame numbers, both ends included. */
export type FrameRange = [first: number, last: number];

export function exportFormatOf(fileName: string): ExportFormatName | undefined {
  return EXPORT_FORMATS.find(({ extension }) => fileName.toLowerCase().endsWith(`.${extension}`))?.name;
}
