import { counted } from '../../../src-shared/base/text.ts';
import type { AnalyzedFrame } from '../../../src-shared/decode/analyzed-frame.ts';
import { isIntact } from '../../../src-shared/frame/record.ts';
import { LINK_TYPE_SDLC, MAX_PACKET_BYTES } from '../link-types.ts';
import type { ExportFormat } from './exporter.ts';
import { withoutEvents } from './omissions.ts';

/** Microseconds, version 2.4, UTC. */
const FILE_HEADER = [0xa1b2c3d4, 2 | (4 << 16), 0, 0, MAX_PACKET_BYTES, LINK_TYPE_SDLC];
const LATEST_US = 2 ** 32 * 1e6 - 1;

export const pcap: ExportFormat = (out) => {
  const ports = new Set<string>();
  let [damaged, directed, remarked, mistimed] = [0, 0, 0, 0];
  for (const word of FILE_HEADER) out.uint32(word);

  function frame({ record, directionInferred }: AnalyzedFrame): void {
    const timeUs = Math.min(Math.max(0, record.timeUs), LATEST_US);
    out.uint32(Math.floor(timeUs / 1e6));
    out.uint32(timeUs % 1e6);
    out.uint32(record.bytes.length);
    out.uint32(Math.max(record.bytes.length, record.originalLength ?? 0));
    out.bytes(record.bytes);
    ports.add(record.port);
    if (!isIntact(record)) damaged++;
    if (!directionInferred) directed++;
    if (record.comment !== undefined || record.injected !== undefined) remarked++;
    if (timeUs !== record.timeUs) mistimed++;
  }

  const warnings = (): string[] =>
    [
      damaged > 0 && `pcap cannot mark damage, so ${counted(damaged, 'damaged frame')} will look whole.`,
      ports.size > 1 && `pcap has no ports, so the frames of ${ports.size} ports will look like one line.`,
      directed > 0 && 'pcap has no direction, so a reader must work out which frames are commands.',
      remarked > 0 && `pcap drops the comments and injected-fault marks of ${counted(remarked, 'frame')}.`,
      mistimed > 0 &&
        `pcap has no time before 0 or after 2106, so it has the wrong one for ${counted(mistimed, 'frame')}.`,
    ].filter((warning) => warning !== false);

  return withoutEvents('pcap', { frame, warnings });
};
