import { XzReadableStream } from "xz-decompress";

/** The bytes of a file that was compressed with xz and written in base 64. */
export function unpackXz(packed: string): Promise<ArrayBuffer> {
  const binary = atob(packed);
  const compressed = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) compressed[i] = binary.charCodeAt(i);
  return new Response(new XzReadableStream(new Blob([compressed]).stream())).arrayBuffer();
}

/** Makes this worker unpack what it is sent. It answers with nothing if it cannot. */
export function serve(): void {
  onmessage = ({ data }: MessageEvent<string>) => {
    unpackXz(data).then(
      (bytes) => postMessage(bytes, { transfer: [bytes] }),
      () => postMessage(null),
    );
  };
}
