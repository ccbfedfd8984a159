/** Strokes on a grid of 16. */
export const ICONS = {
  check: 'M3 8.5l3.2 3.2L13 4.8',
  close: 'M4 4l8 8M12 4l-8 8',
  down: 'M4 6l4 4 4-4',
  right: 'M6 4l4 4-4 4',
  filter: 'M2.5 3.5h11L9.5 8.5v4l-3-1.2V8.5z',
  record: 'M8 4a4 4 0 100 8 4 4 0 000-8z',
  stop: 'M4.5 4.5h7v7h-7z',
  good: 'M8 2a6 6 0 100 12A6 6 0 008 2zM5.5 8.2l1.8 1.8 3.2-3.6',
  neutral: 'M8 2a6 6 0 100 12A6 6 0 008 2zM5.5 8h5',
  note: 'M8 2a6 6 0 100 12A6 6 0 008 2zM8 7.5V11M8 5.2v.1',
  warning: 'M8 2.2l6.3 11.3H1.7zM8 6.5v3M8 11.5v.1',
  error: 'M8 2a6 6 0 100 12A6 6 0 008 2zM6 6l4 4M10 6l-4 4',
} as const;

export type IconName = keyof typeof ICONS;
