// The bytes of a start/stop line, saved straight from a serial port.
import { UserError } from '../../../../src-shared/base/user-error.ts';
import { FrameScore } from '../../../line/coding-trial.ts';
import { asyncFraming } from '../../../line/framings/async.ts';
import type { ImportFormat } from '../importer.ts';
import { CodingTrial } from './bit-stream.ts';
import { ENDS_INSIDE_FRAME, lineRecord } from './line-record.ts';

export const asyncBytes: ImportFormat = {
  name: 'async',
  guessedAs: 'start/stop bytes, which have no times',
  canBeForced: true,

  // Until a zero is inserted or a byte escaped, these bytes and raw NRZ bits are the same.
  recognises(start) {
    const score = new FrameScore();
    asyncFraming.createDeframer((frame) => score.add(frame)).push(start);
    return score.isProof && score.beats(new CodingTrial().push(start).best.score);
  },

  open(sink, { fcs = true }) {
    let hasFrames = false;
    const deframer = asyncFraming.createDeframer((frame) => {
      hasFrames = true;
      sink.write(lineRecord(frame, 0, fcs));
    });
    sink.used({ fcs });
    return {
      push: (chunk) => deframer.push(chunk),
      end() {
        if (!hasFrames) throw new UserError('holds no frame: nothing stands between two flags (7E) in its bytes');
        if (deframer.midFrame) sink.guessed(ENDS_INSIDE_FRAME);
      },
    };
  },
};
