import { XzReadableStream } from "xz-decompress";
import { joinStreams } from "./streams";

/** The bytes of a wasm file that was split into streams, compressed with xz and written in base 64. */
export async function unpackXz(packed: string): Promise<ArrayBuffer> {
  const binary = atob(packed);
  const compressed = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) compressed[i] = binary.charCodeAt(i);
  return joinStreams(await new Response(new XzReadableStream(new Blob([compressed]).stream())).arrayBuffer());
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
