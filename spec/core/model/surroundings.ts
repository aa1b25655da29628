// Takes over what the library can reach besides handlers: timers, the console and unhandled rejections.

export class Surroundings {
  now = 0;
  timers = new Set();
  #real = { setTimeout, clearTimeout };
  #realPrint = console.error;
  #listeners;

  constructor(history) {
    globalThis.setTimeout = (fire, delay = 0) => {
      const timer = { fire, due: this.now + delay };
      this.timers.add(timer);
      return timer;
    };
    globalThis.clearTimeout = (timer) => this.timers.delete(timer);
    console.error = (error) => history.report('printed', error);

    const unhandled = new Map();
    this.#listeners = Object.entries({
      unhandledRejection: (error, promise) =>
        unhandled.set(promise, history.report('unhandled', error)),
      rejectionHandled: (promise) =>
        Object.assign(unhandled.get(promise) ?? {}, { way: 'claimed' }),
    });
    for (const [name, listener] of this.#listeners) process.on(name, listener);
  }

  fireDueTimers() {
    const due = [...this.timers].filter((timer) => timer.due <= this.now);
    for (const timer of due) if (this.timers.delete(timer)) timer.fire();
    return due.length;
  }

  restore() {
    Object.assign(globalThis, this.#real);
    console.error = this.#realPrint;
    for (const [name, listener] of this.#listeners) process.off(name, listener);
  }
}
