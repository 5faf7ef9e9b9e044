/** The IPC channel behind each method of the page's `Bridge`. */
export const CHANNELS = {
  call: 'sdbs:call',
  event: 'sdbs:event',
  saveFile: 'sdbs:save-file',
  openFile: 'sdbs:open-file',
} as const;
