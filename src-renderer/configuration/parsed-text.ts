// Parses the text here, at each keystroke. The engine reads the includes and checks the lines, a moment later.
import { type ComputedRef, type Ref, computed, shallowRef, watchEffect } from 'vue';
import type { ConfigText } from '../../src-shared/api/configuration.ts';
import { UserError, messageOf } from '../../src-shared/base/user-error.ts';
import type { Source } from '../../src-shared/config/lexer.ts';
import { type ParsedAnsw, parseAnsw } from '../../src-shared/config/parse.ts';
import { api } from '../state/engine.ts';
import { useQuery } from '../state/query.ts';

export interface ParsedText extends ParsedAnsw {
  source: Source;
}

interface Needs {
  originId: number;
  includes: [name: string, fromFile: string][];
  lines: string[];
}

const REST_MS = 150;

export function useParsedText(shown: Readonly<Ref<ConfigText>>): ComputedRef<ParsedText> {
  const needs = shallowRef<Needs>();
  const included = useQuery({
    question: () => needs.value && { originId: needs.value.originId, includes: needs.value.includes },
    ask: readIncludes,
    restMs: REST_MS,
  }).result;
  const checked = useQuery({
    question: () => needs.value?.lines,
    ask: (lines) => api().configuration.checkLines(lines),
    restMs: REST_MS,
  }).result;

  const parsed = computed(() => {
    const { originId, name, text } = shown.value;
    const found: Needs = { originId, includes: [], lines: [] };
    function include(name: string, fromFile: string): Source {
      found.includes.push([name, fromFile]);
      const file = included.value?.answer.get(`${fromFile}\n${name}`) ?? `reading ${name}…`;
      if (typeof file === 'string') throw new UserError(file);
      return file;
    }
    function checkLine(line: string): void {
      const index = found.lines.push(line) - 1;
      const problem = checked.value?.question[index] === line && checked.value.answer[index];
      if (problem) throw new UserError(problem);
    }
    const source = { file: name, text };
    return { ...parseAnsw(source, { include, checkLine }), source, needs: found };
  });
  watchEffect(() => (needs.value = parsed.value.needs));
  return parsed;
}

/** Each file, or why it cannot be read. */
async function readIncludes({ originId, includes }: Omit<Needs, 'lines'>): Promise<Map<string, Source | string>> {
  const files = new Map<string, Source | string>();
  for (const [name, fromFile] of includes) {
    const key = `${fromFile}\n${name}`;
    if (!files.has(key)) files.set(key, await api().configuration.include(originId, name, fromFile).catch(messageOf));
  }
  return files;
}
