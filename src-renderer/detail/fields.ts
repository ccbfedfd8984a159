import type { DetailNode } from '../../src-shared/decode/analyzed-frame.ts';

/** A line of the field tree. */
export interface Field extends DetailNode {
  /** The labels that lead to it, so that the same field of the next frame has the same path. */
  path: string;
  ancestors: string[];
}

const MAX_FILTERED_BYTES = 64;

/** Links to other frames leave the tree, and what stood beside them joins its first section. */
export function arrange(tree: DetailNode[], hex: string): { links: DetailNode[]; fields: Field[] } {
  const related = tree.find(({ children }) => children?.some(({ frame }) => frame !== undefined));
  const [links, rest] = partition(related?.children ?? [], ({ frame }) => frame !== undefined);
  const sections = tree
    .filter((section) => section !== related)
    .map((section, index) => ({ ...section, children: tucked([...(section.children ?? []), ...(index ? [] : rest)]) }));
  return {
    links,
    fields: flatten(sections).map((field) => ({ ...field, filter: field.filter ?? byBytes(field, hex) })),
  };
}

function partition(nodes: DetailNode[], test: (node: DetailNode) => boolean): [DetailNode[], DetailNode[]] {
  return [nodes.filter(test), nodes.filter((node) => !test(node))];
}

/** A header's many flags that are off take one line between them. */
function tucked(nodes: DetailNode[]): DetailNode[] {
  const [off, rest] = partition(nodes, ({ filter }) => Boolean(filter?.endsWith(' == false')));
  return off.length < 2 ? nodes : [...rest, { label: 'Flags not set', text: String(off.length), children: off }];
}

/** A line that has no named field is filtered by its bytes. */
function byBytes({ range, text }: DetailNode, hex: string): string | undefined {
  if (!range || text === undefined) return undefined;
  const [start, end] = range;
  const bytes = hex.slice(2 * start, 2 * Math.min(end, start + MAX_FILTERED_BYTES)).match(/../g);
  return bytes ? `frame[${start}:${bytes.length}] == ${bytes.join(':').toUpperCase()}` : undefined;
}

function flatten(nodes: DetailNode[], ancestors: string[] = []): Field[] {
  const seen = new Map<string, number>();
  return nodes.flatMap((node) => {
    const repeat = seen.get(node.label) ?? 0;
    seen.set(node.label, repeat + 1);
    const path = `${ancestors.at(-1) ?? ''}/${node.label}#${repeat}`;
    return [{ ...node, path, ancestors }, ...flatten(node.children ?? [], [...ancestors, path])];
  });
}

export function covers(range: DetailNode['range'], offset: number): boolean {
  return range !== undefined && range[0] <= offset && offset < range[1];
}

/** The narrowest field that was read from a byte. Of equals, the first that is more than a heading. */
export function fieldAt(fields: Field[], offset: number): Field | undefined {
  const width = ({ range, text }: Field): number => range![1] - range![0] + (text === undefined ? 0.5 : 0);
  return fields.filter((field) => covers(field.range, offset)).sort((a, b) => width(a) - width(b))[0];
}
