import { type Remote, wrap } from 'comlink';
import type { Analyst } from './worker.js';

const byId = <T extends HTMLElement = HTMLInputElement>(id: string) => document.getElementById(id) as T;
const [text, files, variable, ts, cFromB] = ['text', 'files', 'variable', 'ts', 'c-from-b'].map((id) => byId(id));
const [status, failure, report, plots] = ['status', 'error', 'report', 'plots'].map((id) => byId<HTMLElement>(id));

const TYPING_PAUSE_MS = 250;

let source: string | File[] = text.value;
let session: { worker: Worker; analyst: Remote<Analyst>; isBusy: boolean } | undefined;

/** A worker that is still busy with an older model is ended, and its answers never come. */
function idleSession() {
  if (session && !session.isBusy) return session;
  session?.worker.terminate();
  const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
  worker.addEventListener('error', ({ message }) => (failure.textContent = `The worker failed: ${message}`));
  return (session = { worker, analyst: wrap<Analyst>(worker), isBusy: false });
}

/** An improper or unstable model lacks some plots, and the figure then says why. */
async function figureOf(name: string, svg: Promise<string>): Promise<HTMLElement> {
  const figure = document.createElement('figure');
  try {
    const src = `data:image/svg+xml,${encodeURIComponent(await svg)}`;
    figure.append(Object.assign(new Image(), { src, alt: name }));
  } catch (error) {
    figure.textContent = `${name}: ${(error as Error).message}`;
  }
  return figure;
}

async function analyse(): Promise<void> {
  const own = idleSession();
  const name = typeof source === 'string' ? 'the typed model' : source.map((file) => file.name).join(', ');
  own.isBusy = true;
  status.textContent = `Analysing ${name}…`;
  for (const output of [failure, report, plots]) output.replaceChildren();
  try {
    const options = {
      variable: variable.value || undefined,
      ts: ts.value ? Number(ts.value) : undefined,
      cFromB: cFromB.checked,
    };
    const result = await own.analyst.load(source, options);
    report.textContent = result.report;
    for (const plot of result.plots) plots.append(await figureOf(plot, own.analyst.plot(plot)));
    status.textContent = `Results for ${name}`;
  } catch (error) {
    status.textContent = '';
    failure.textContent = (error as Error).message;
  }
  own.isBusy = false;
}

let pause: ReturnType<typeof setTimeout> | undefined;

byId('input').addEventListener('input', ({ target }) => {
  if (target === text) files.value = '';
  source = files.files?.length ? [...files.files] : text.value;
  clearTimeout(pause);
  pause = setTimeout(analyse, TYPING_PAUSE_MS);
});
byId('input').addEventListener('submit', (event) => event.preventDefault());

document.addEventListener('dragover', (event) => event.preventDefault());
document.addEventListener('drop', (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  files.files = event.dataTransfer.files;
  files.dispatchEvent(new Event('input', { bubbles: true }));
});

void analyse();
