const reactions = new WeakMap<AbortSignal, Set<() => void>>();

/** Reacts to a signal until the returned function is called. All share one listener, as Node warns of more than ten. */
export function onAbort(signal: AbortSignal, react: () => void): () => void {
  const own = reactions.get(signal) ?? new Set();
  if (!reactions.has(signal)) {
    reactions.set(signal, own);
    signal.addEventListener('abort', () => own.forEach((reaction) => reaction()), { once: true });
  }
  own.add(react);
  return () => own.delete(react);
}
