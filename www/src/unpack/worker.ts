// The entry point of the worker that unpacks the wasm. It answers with nothing if it cannot.
import { unpackXz } from "./xz";

onmessage = ({ data }: MessageEvent<string>) => {
  unpackXz(data).then(
    (bytes) => postMessage(bytes, { transfer: [bytes] }),
    () => postMessage(null),
  );
};
