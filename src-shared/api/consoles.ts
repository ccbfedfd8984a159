export const CONSOLE_KINDS = ['zterm', 'zmntr'] as const;
export type ConsoleKind = (typeof CONSOLE_KINDS)[number];
