// A frame as a tree of fields, each with the bytes it came from.
import { printable } from '../base/text.ts';
import type { AnalyzedFrame, DetailNode } from './analyzed-frame.ts';
import { controlOf, dissect, isCabinetFrame } from './dissect.ts';
import { Dissection } from './dissection.ts';
import { type Field, type FieldValue, displayValue } from './field.ts';
import { filterFor } from './filter/write.ts';
import { FRAME_FIELDS, type FrameField, LINK_FIELDS } from './frame-fields.ts';
import { TYPE_TITLES, describeBadFcs, describeControl, describeDamage } from './protocols/sdlc.ts';

function fieldNode(field: Field, value: FieldValue, text = displayValue(field, value)): DetailNode {
  return { label: field.label, text: printable(text), filter: filterFor(field, value) };
}

class TreeBuilder extends Dissection {
  readonly sections: DetailNode[] = [];

  override section(label: string, start: number, end: number): void {
    this.sections.push({ label, range: [start, end], children: [] });
  }

  override field(field: Field, value: FieldValue, start: number, end: number, text?: string): void {
    this.add({ ...fieldNode(field, value, text), range: [start, end] });
  }

  override item(label: string, text: string, start: number, end: number): void {
    this.add({ label, text, range: [start, end] });
  }

  private add(node: DetailNode): void {
    this.sections.at(-1)!.children!.push(node);
  }
}

function linkSection(frame: AnalyzedFrame): DetailNode {
  const { record } = frame;
  const control = controlOf(frame);
  const headerEnd = Math.min(record.bytes.length, 1 + (control?.size ?? 0));
  const controlRange: DetailNode['range'] = [1, headerEnd];
  const nodes = (field: FrameField, text?: string, range?: DetailNode['range']): DetailNode[] => {
    const value = field.get(frame);
    return value === undefined ? [] : [{ ...fieldNode(field, value, text), range }];
  };

  const { dir, address, type, ns, nr, pf, fcs, damage, originalLength, injected } = FRAME_FIELDS;
  const controlNodes =
    control && !isCabinetFrame(frame)
      ? nodes(FRAME_FIELDS.control, describeControl(control, frame.direction === 'command'), controlRange).map(
          (node) => ({
            ...node,
            children: [
              ...nodes(type, `${control.type} · ${TYPE_TITLES[control.type]}`, [1, 2]),
              ...nodes(ns, undefined, [1, 2]),
              ...[nr, pf].flatMap((field) => nodes(field, undefined, [headerEnd - 1, headerEnd])),
            ],
          }),
        )
      : nodes(FRAME_FIELDS.control, undefined, controlRange);

  return {
    label: 'SDLC',
    range: [0, headerEnd],
    children: [
      ...nodes(dir, frame.directionInferred ? `${frame.direction}, inferred` : frame.direction),
      ...nodes(address, undefined, [0, 1]),
      ...controlNodes,
      ...nodes(fcs, record.fcs === 'bad' ? describeBadFcs(record) : undefined),
      ...nodes(damage, describeDamage(record)),
      ...nodes(originalLength),
      ...nodes(injected),
    ],
  };
}

function relatedSections(frame: AnalyzedFrame): DetailNode[] {
  const children = Object.values(LINK_FIELDS).flatMap((field): DetailNode[] => {
    const value = field.get(frame) as number | undefined;
    if (value === undefined) return [];
    return [{ ...fieldNode(field, value), ...(field !== LINK_FIELDS.responseMs && { frame: value }) }];
  });
  return children.length > 0 ? [{ label: 'Related frames', children }] : [];
}

export function frameDetail(frame: AnalyzedFrame): DetailNode[] {
  const builder = new TreeBuilder();
  dissect(frame, builder);
  return [linkSection(frame), ...builder.sections, ...relatedSections(frame)];
}
