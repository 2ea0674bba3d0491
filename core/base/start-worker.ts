/**
 * Starts the module at a URL, or by name `core/workers/NAME.ts`, which the build bundles into the binary. A Worker can be
 * given only rights that its parent still holds, and the runtime enforces their scope. Run from source, its parent must
 * also hold `read`.
 */
export function startWorker(module: string | URL, permissions: Deno.PermissionOptions): Worker {
  const options = { type: "module", name: String(module), deno: { permissions } } as WorkerOptions;
  if (module instanceof URL) return new Worker(module, options);
  const url = import.meta.url.endsWith(".ts")
    ? new URL(`../workers/${module}.ts`, import.meta.url)
    : import.meta.url.replace(/(workers\/)?[^/]*$/, `workers/${module}.js`);
  return new Worker(url, options);
}
