/** Every IPC channel between the preload and the main process. */
export const IPC = {
  /** A page has started, and its messages begin a new conversation. */
  connect: 'zscope:connect',
  message: 'zscope:message',
  commands: 'zscope:commands',
  menu: 'zscope:menu',
} as const;
