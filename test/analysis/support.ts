import { Analyzer } from '../../src-main/analysis/analyzer.ts';
import { parseHex } from '../../src-shared/base/hex.ts';
import { encodeFrame } from '../../src-shared/frame/control.ts';

export function analyze(records, options) {
  const analyzer = new Analyzer(options);
  for (const record of records) analyzer.write(record);
  analyzer.finish();
  const frames = records.filter(({ kind }) => kind === 'frame').map((record, i) => analyzer.describe(i + 1, record));
  const findings = analyzer.findings();
  return {
    analyzer,
    frames,
    findings,
    /** Each finding as `code first-last ×count`. */
    briefs: findings.map(({ code, first, last, count }) => `${code} ${first}-${last} ×${count}`),
    alarms: findings.filter(({ severity }) => severity !== 'note'),
  };
}

export const withoutDirection = (records) => records.map((record) => ({ ...record, direction: undefined }));

const MARKS = {
  bad: { fcs: 'bad' },
  aborted: { fcs: 'absent', damage: 'aborted' },
  short: { fcs: 'absent', damage: 'short' },
  dropped: { injected: 'dropped' },
};

/**
 * Records from a script of frames, 10 ms apart and parted by commas. `>` is a command and `<` a response, to or from
 * C1 unless `@C2` follows. Then come `I 2 0` (N(S), N(R)), `RR 3`, `SNRM` or `[literal hex]`, and any of P, F, `=hex`
 * for information, a mark such as `bad`, and `+500` for a longer wait in ms. Objects are records of other kinds.
 */
export function script(parts, { modulo = 8, port = 'line' } = {}) {
  let timeUs = 0;
  return [parts].flat().flatMap((part) =>
    typeof part !== 'string'
      ? [{ kind: 'event', timeUs, port, ...part }]
      : part.split(',').map((text) => {
          const [arrow, ...words] = text
            .replace(/\[.*\]/, '')
            .trim()
            .split(/\s+/);
          const literal = /\[(.*)\]/.exec(text)?.[1];
          const after = (sign) => words.find((word) => word.startsWith(sign))?.slice(1);
          const [type] = words.filter((word) => /^[A-Z]/.test(word));
          const numbers = words.filter((word) => /^\d+$/.test(word)).map(Number);
          const info = after('=') ?? (type === 'I' ? `6d73672${numbers[0] % 10}${arrow === '>' ? '50' : '53'}` : '');
          const spec = {
            address: parseInt(after('@') ?? 'C1', 16),
            type,
            pf: words.includes('P') || words.includes('F'),
            info: parseHex(info),
            ...(numbers.length > 0 && { ns: numbers[0], nr: numbers.at(-1) }),
          };
          timeUs += 1000 * Number(after('+') ?? 10);
          return {
            kind: 'frame',
            timeUs,
            port,
            direction: arrow === '>' ? 'command' : 'response',
            bytes: literal === undefined ? encodeFrame(spec, modulo) : parseHex(literal),
            fcs: 'good',
            ...MARKS[words.find((word) => word in MARKS)],
          };
        }),
  );
}
