/** Strokes on a grid of 16. */
export const ICONS = {
  check: 'M3 8.5l3.2 3.2L13 4.8',
  close: 'M4 4l8 8M12 4l-8 8',
  down: 'M4 6l4 4 4-4',
  right: 'M6 4l4 4-4 4',
  filter: 'M2.5 3.5h11L9.5 8.5v4l-3-1.2V8.5z',
  up: 'M4 10l4-4 4 4',
  back: 'M13 8H3M7 4L3 8l4 4',
  forward: 'M3 8h10M9 4l4 4-4 4',
  search: 'M7 2.5a4.5 4.5 0 100 9 4.5 4.5 0 000-9zM10.3 10.3l3.2 3.2',
  comment: 'M2.5 3h11v8h-6l-3 2.5V11h-2z',
  injected: 'M9 2L3.5 9H8l-1 5 5.5-7H8z',
  signal: 'M1.5 11.5h4v-7h5v7h4',
  more: 'M3.5 8h.1M8 8h.1M12.5 8h.1',
  record: 'M8 4a4 4 0 100 8 4 4 0 000-8z',
  stop: 'M4.5 4.5h7v7h-7z',
  good: 'M8 2a6 6 0 100 12A6 6 0 008 2zM5.5 8.2l1.8 1.8 3.2-3.6',
  neutral: 'M8 2a6 6 0 100 12A6 6 0 008 2zM5.5 8h5',
  note: 'M8 2a6 6 0 100 12A6 6 0 008 2zM8 7.5V11M8 5.2v.1',
  warning: 'M8 2.2l6.3 11.3H1.7zM8 6.5v3M8 11.5v.1',
  error: 'M8 2a6 6 0 100 12A6 6 0 008 2zM6 6l4 4M10 6l-4 4',
} as const;

export type IconName = keyof typeof ICONS;
