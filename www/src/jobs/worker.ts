// The entry point of a worker. Its first message is the compiled wasm, and the rest are jobs.
import { messageOf } from "../dom";
import { initSync } from "../wasm";
import { type Reply, type Request, start } from "./kinds";

const reply: (message: Reply) => void = postMessage;

function run(request: Request): unknown {
  const job = start(request);
  for (;;) {
    const { done, value } = job.next();
    if (done) return value;
    if (value !== undefined) reply({ report: value });
  }
}

onmessage = ({ data }: MessageEvent<WebAssembly.Module | Request>) => {
  try {
    if (data instanceof WebAssembly.Module) {
      initSync({ module: data });
      reply({ ready: true });
    } else {
      reply({ output: run(data) });
    }
  } catch (error) {
    reply({ error: messageOf(error) });
  }
};

onmessageerror = () => {
  reply({ error: "the worker could not read its message" });
};
