import type { DetailNode } from '../../src-shared/decode/analyzed-frame.ts';

/** A line of the field tree. */
export interface Field extends DetailNode {
  /** The labels that lead to it, so that the same field of the next frame has the same path. */
  path: string;
  ancestors: string[];
}

export function flatten(nodes: DetailNode[], ancestors: string[] = []): Field[] {
  const seen = new Map<string, number>();
  return nodes.flatMap((node) => {
    const repeat = seen.get(node.label) ?? 0;
    seen.set(node.label, repeat + 1);
    const path = `${ancestors.at(-1) ?? ''}/${node.label}#${repeat}`;
    return [{ ...node, path, ancestors }, ...flatten(node.children ?? [], [...ancestors, path])];
  });
}

export function covers(field: DetailNode | undefined, offset: number): boolean {
  return field?.range !== undefined && field.range[0] <= offset && offset < field.range[1];
}

/** The narrowest field that was read from a byte. Of equals, the first that is more than a heading. */
export function fieldAt(fields: Field[], offset: number): Field | undefined {
  const width = ({ range, text }: Field): number => range![1] - range![0] + (text === undefined ? 0.5 : 0);
  return fields.filter((field) => covers(field, offset)).sort((a, b) => width(a) - width(b))[0];
}
