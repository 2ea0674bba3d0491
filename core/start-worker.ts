/**
 * Starts `workers/NAME.ts`, which the build bundles into the binary. A Worker can be given only rights that its parent
 * still holds, and the runtime enforces their scope. Run from source, its parent must also hold `read`.
 */
export function startWorker(name: string, permissions: Deno.PermissionOptions): Worker {
  const url = import.meta.url.endsWith(".ts")
    ? new URL(`../workers/${name}.ts`, import.meta.url)
    : import.meta.url.replace(/(workers\/)?[^/]*$/, `workers/${name}.js`);
  return new Worker(url, { type: "module", name, deno: { permissions } } as WorkerOptions);
}
