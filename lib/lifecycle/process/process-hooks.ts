// The exports that need a process. Import them from here, because the browser build replaces this
// file with `no-process-hooks.ts`.

export {
  endWithDeadline,
  haltIfInterrupted,
  installShutdown,
  listensTo,
  runAbortableMain,
  setFailureStatus,
} from './shutdown-hooks.js';
export { watchProcess } from './watch-process.js';
