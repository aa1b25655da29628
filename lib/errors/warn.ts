export function warn(message: string): void {
  console.error(`attribute-handlers: ${message}`);
}
