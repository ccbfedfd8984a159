// A LINE taken apart for a form. The engine checks what is put together again.
import type { LineChoice, LineChoices } from '../../../src-shared/api/ports.ts';

export interface LineForm {
  kind: string;
  /** The path, the address or the cable's name. An emulated line without one goes to the neighbouring port. */
  target: string;
  /** An empty value leaves the option at its default. */
  options: Record<string, string>;
}

export function splitLine(line: string): LineForm {
  const [, kind = '', target = '', query = ''] = /^([^:]*):?([^?]*)\??(.*)$/s.exec(line.trim()) ?? [];
  const pairs = query.toLowerCase().split(/[&?]/).filter(Boolean);
  return { kind: kind.toLowerCase(), target, options: Object.fromEntries(pairs.map((pair) => pair.split('='))) };
}

/** The options that mean something with the line's kind and framing. */
export function optionsOf({ kind, options }: LineForm, { forms }: LineChoices): [string, LineChoice][] {
  const framing = options.framing || 'async';
  return Object.entries(forms[kind]?.options ?? {}).filter(([, { framings }]) => framings?.includes(framing) ?? true);
}

/** A whole LINE, as `zscope ports` prints it, may be pasted in place of the target. */
export function joinLine(line: LineForm, choices: LineChoices): string {
  const target = line.target.trim().replace(new RegExp(`^${line.kind}:`, 'i'), '');
  const pairs = optionsOf(line, choices).flatMap(([name]) => {
    const value = line.options[name]?.trim();
    return value ? [`${name}=${value}`] : [];
  });
  return `${line.kind}:${target}${pairs.length === 0 ? '' : target.includes('?') ? '&' : '?'}${pairs.join('&')}`;
}

/** For each kind whose own rate is the port's, the option that would override it. */
export const RATE_OPTIONS: Record<string, string | undefined> = { serial: 'baud', synclink: 'rate' };

export function isNetwork({ kind }: LineForm): boolean {
  return kind === 'tcp' || kind === 'listen';
}
