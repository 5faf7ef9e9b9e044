import { ref } from 'vue';
import type { AppEvent, Bridge, FileContent, Reply } from '../../src-shared/api/api.ts';
import { bytesOf, fileOfBytes } from './base64.ts';

export const UNREACHABLE =
  'The workbench is not answering. Start it again, and open the address that it prints.';
/** Long enough for the browser to have started the download. */
const DOWNLOAD_MS = 60_000;

/** Whether the stream of events has broken off. */
export const hostIsGone = ref(false);

/** The bridge for `sdbs ui --browser`: calls are POSTs, and events come as a stream. */
export function browserBridge(token: string): Bridge {
  return {
    async call(name, request): Promise<Reply> {
      const response = await fetch(`/api/${name}`, {
        method: 'POST',
        headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
        body: JSON.stringify(request),
      }).catch(() => undefined);
      if (!response) return { ok: false, message: UNREACHABLE };
      const isReply = response.headers.get('Content-Type')?.includes('json');
      return isReply
        ? ((await response.json()) as Reply)
        : { ok: false, message: await response.text() };
    },
    subscribe(listener): () => void {
      const stream = new EventSource(`/events?token=${encodeURIComponent(token)}`);
      stream.onmessage = (message: MessageEvent<string>): void =>
        listener(JSON.parse(message.data) as AppEvent);
      stream.onopen = (): void => void (hostIsGone.value = false);
      stream.onerror = (): void => {
        hostIsGone.value = true;
        // A host that has gone runs nothing.
        listener({ type: 'queue', queue: [] });
      };
      return () => stream.close();
    },
    saveFile: download,
    openFile: pickFile,
  };
}

function download(file: FileContent): Promise<boolean> {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(new Blob([bytesOf(file)]));
  link.download = file.name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS);
  return Promise.resolve(true);
}

async function pickFile(extensions: string[]): Promise<FileContent | null> {
  const input = document.createElement('input');
  input.type = 'file';
  input.accept = extensions.map((extension) => `.${extension}`).join(',');
  await new Promise((resolve) => {
    input.onchange = input.oncancel = resolve;
    input.click();
  });
  const file = input.files?.[0];
  return file ? fileOfBytes(file.name, new Uint8Array(await file.arrayBuffer())) : null;
}
