/** What a session needs of a `ChildProcess`. */
export interface Child {
  readonly pid?: number | undefined;
  readonly exitCode: number | null;
  readonly signalCode: string | null;
  on(event: 'exit' | 'error', listener: (error: unknown) => void): unknown;
  off(event: 'exit' | 'error', listener: (error: unknown) => void): unknown;
}

/** What a `Reaper` is told. */
export interface ChildExit {
  pid: number | undefined;
  code: number | null;
  signal: string | null;
  /** Only for a child that could not be spawned, signalled or sent to. */
  error?: unknown;
}

/** An object's or a package's handlers, with a queue of their own. */
export interface Session {
  readonly alias: string | undefined;
  /** `false` once the session has been told to stop, and so takes no more events. */
  readonly alive: boolean;
  /** Resolves when `Stop` has run. */
  readonly stopped: Promise<void>;
  /** Queues an event for this session. */
  yield(event: string, ...args: unknown[]): void;
  /** Sets the event's one timer or, without `seconds`, cancels it. */
  delay(event: string, seconds?: number, ...args: unknown[]): void;
  /** Queues a signal for this session alone, and returns whether the session handles the signal. */
  signal(name: string, ...args: unknown[]): boolean;
  /** Removes an event and its timer. What is already queued for the event still runs. */
  removeEvent(event: string): void;
  /** Reports the child's end to the `Reaper` handlers. */
  watch(child: Child): void;
  /** Keeps the session and the process going until the returned function is called. */
  hold(): () => void;
  /** Cancels the timers, finishes what is queued, and runs `Stop`. */
  stop(): void;
}

/** Carries events between sessions. */
export interface Kernel {
  /** Queues an event. */
  post(to: Session | string, event: string, ...args: unknown[]): void;
  /** Runs an event's handler at once, and returns its result. */
  call(to: Session | string, event: string, ...args: unknown[]): unknown;
  /** Queues a signal for each session that handles it, and returns how many do. */
  signal(name: string, ...args: unknown[]): number;
  /** Waits until no session has anything left to do, and then stops them all. */
  run(): Promise<void>;
}

/** A handler's first argument. */
export interface Context {
  /** Events posted through this kernel have this session as their `sender`. */
  readonly kernel: Kernel;
  readonly session: Session;
  readonly event: string;
  readonly sender: Session | undefined;
}

/** The argument of `createKernel`. */
export interface KernelOptions {
  /** How many events may wait for one session. Default: 1,000,000. */
  maxQueue?: number;
}

/** The second argument of `wireNewSession`. */
export interface SessionOptions extends KernelOptions {
  alias?: string;
  /** From `createKernel()`. Default: the shared `kernel`. */
  kernel?: Kernel;
}
