const WIDTH = 30;

/** A bar on stderr. In a terminal it is drawn over itself; elsewhere each new length gets a line. */
export class ProgressBar {
  private shown = '';

  constructor(
    private readonly total: number,
    private readonly isOn: boolean,
  ) {}

  show(done: number): void {
    const bar = '#'.repeat(Math.floor((WIDTH * done) / this.total)).padEnd(WIDTH, '-');
    if (!this.isOn || (bar === this.shown && !process.stderr.isTTY)) return;
    this.shown = bar;
    const line = `[${bar}] ${done}/${this.total}`;
    process.stderr.write(process.stderr.isTTY ? `\r${line}` : `${line}\n`);
  }

  /** Makes room for other output. */
  clear(): void {
    if (this.isOn && process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
