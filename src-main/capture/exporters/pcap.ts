import { counted } from '../../../src-shared/base/text.ts';
import { isIntact } from '../../../src-shared/frame/record.ts';
import { LINK_TYPE_SDLC, MAX_PACKET_BYTES } from '../link-types.ts';
import type { ExportFormat } from './exporter.ts';

/** Microseconds, version 2.4, UTC. */
const FILE_HEADER = [0xa1b2c3d4, 2 | (4 << 16), 0, 0, MAX_PACKET_BYTES, LINK_TYPE_SDLC];

export const pcap: ExportFormat = (out) => {
  const ports = new Set<string>();
  let damaged = 0;
  for (const word of FILE_HEADER) out.uint32(word);
  return {
    frame({ record }) {
      const timeUs = Math.max(0, record.timeUs);
      out.uint32(Math.floor(timeUs / 1e6));
      out.uint32(timeUs % 1e6);
      out.uint32(record.bytes.length);
      out.uint32(record.originalLength ?? record.bytes.length);
      out.bytes(record.bytes);
      ports.add(record.port);
      if (!isIntact(record)) damaged++;
    },
    warnings: () => [
      ...(damaged > 0 ? [`pcap cannot mark damage, so ${counted(damaged, 'damaged frame')} will look whole.`] : []),
      ...(ports.size > 1 ? [`pcap has no ports, so the frames of ${ports.size} ports will look like one line.`] : []),
    ],
  };
};
