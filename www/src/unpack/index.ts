// Unpacking is the longest part of the start. On a worker it leaves the page free to load its fonts and to scroll.
import unpacker from "closure:unpacker";

async function onWorker(packed: string): Promise<ArrayBuffer | null> {
  // The worker is made from the function's own text, so the download holds the decoder only once.
  const script = `(${unpacker.toString()})().serve()`;
  const url = URL.createObjectURL(new Blob([script], { type: "text/javascript" }));
  let worker: Worker | undefined;
  try {
    const started = (worker = new Worker(url));
    started.postMessage(packed);
    return await new Promise((resolve, reject) => {
      started.onmessage = ({ data }: MessageEvent<ArrayBuffer | null>) => resolve(data);
      started.onerror = reject;
    });
  } catch {
    // Workers may be missing, or forbidden by a content security policy.
    return null;
  } finally {
    worker?.terminate();
    URL.revokeObjectURL(url);
  }
}

export async function unpack(packed: string): Promise<ArrayBuffer> {
  return (typeof document === "undefined" ? null : await onWorker(packed)) ?? unpacker().unpackXz(packed);
}
