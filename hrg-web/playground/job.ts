import { banner } from "./banner.js";
import { button, fill } from "./dom.js";

/** The milliseconds to wait for the next key, before saying that work is slow, and before giving it up. */
const [PAUSE, SLOW, MOST] = [80, 400, 30_000];

/** Work that starts anew whenever its text changes. It reports in one panel. */
export class Job {
  #stop: (() => void) | undefined;

  constructor(
    readonly panel: HTMLElement,
    readonly busyTitle: string,
  ) {}

  /** Stops the work at hand, and shows nothing of it. */
  stop(): void {
    this.#stop?.();
    this.panel.ariaBusy = "true";
    fill(this.panel);
  }

  /**
   * Stops the work at hand, and starts this after a pause. `work` gives what is to be shown, and
   * `failed` what is shown instead if it throws. Neither is shown once newer work has started.
   */
  start(
    work: (signal: AbortSignal) => Promise<() => void>,
    failed: (error: unknown) => void,
  ): void {
    this.#stop?.();
    const controller = new AbortController();
    const giveUp = (why: string) => () => {
      controller.abort(new Error(why));
    };
    let isCurrent = true;
    const finish = (show: () => void) => {
      if (!isCurrent) return;
      timers.forEach(clearTimeout);
      this.panel.ariaBusy = "false";
      show();
    };
    const timers = [
      setTimeout(
        () =>
          void work(controller.signal).then(finish, (error: unknown) => {
            finish(() => {
              failed(error);
            });
          }),
        PAUSE,
      ),
      setTimeout(() => {
        fill(
          this.panel,
          banner("plain", [this.busyTitle, button("button", "Stop", giveUp("you stopped it"))]),
        );
      }, SLOW),
      setTimeout(giveUp(`the time limit of ${MOST / 1000} seconds was reached`), MOST),
    ];
    this.panel.ariaBusy = "true";
    this.#stop = () => {
      isCurrent = false;
      timers.forEach(clearTimeout);
      controller.abort();
    };
  }
}
