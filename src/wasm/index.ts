/** The core that the library runs on. Only this folder sees a pointer. */
import { Core } from './core.js';
import { CORE_BASE64 } from './generated/core-base64.js';
import { type Routines, SIGNATURES } from './generated/routines.js';
import { decodeSignature, type Signature } from './signature.js';

export type { Arguments, Results } from './frame.js';
export { type Margin, tentatively, withMargin } from './margin.js';
export type { Shaped } from './signature.js';
export { copyOfReals, inScratch, newReals, SHARED_BYTES } from './storage.js';
export type { Routines };

/** Node's decoder is many times faster than `atob`, which is all that older browsers have. */
function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const { Buffer: nodeBuffer } = globalThis as {
    Buffer?: { from(text: string, encoding: string): Uint8Array<ArrayBuffer> };
  };
  if (nodeBuffer) return nodeBuffer.from(text, 'base64');
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let k = 0; k < bytes.length; k++) bytes[k] = binary.charCodeAt(k);
  return bytes;
}

export const core = new Core(() => decodeBase64(CORE_BASE64));

const decoded = new Map<string, Signature>();

export function signatureOf(name: keyof Routines): Signature {
  let signature = decoded.get(name);
  if (!signature) decoded.set(name, (signature = decodeSignature(name, SIGNATURES[name])));
  return signature;
}
