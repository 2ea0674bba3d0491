import { compressBlocks } from "../io/block-codecs.ts";

const port = globalThis as unknown as MessagePort;
port.onmessage = async ({ data: { blocks, codec } }) => {
  const compressed = await compressBlocks(blocks, codec);
  port.postMessage(compressed, [compressed.bytes.buffer as ArrayBuffer]);
};
port.postMessage("ready");
