import type { Needs } from "../plugin/command.ts";
import { type Rights, unite } from "../sandbox/rights.ts";
import type { Call } from "./call.ts";
import type { Registry } from "./registry.ts";

/** All that a call touches: what its command line names, and what its commands and transports declare. */
export async function rightsOf(call: Call, registry: Registry): Promise<Rights> {
  const { output } = call.writing, { rejects } = call.reading;
  const declared = unite(
    { read: call.stages[0].files, write: [output ?? "-", rejects ?? "-"] },
    ...await Promise.all(
      call.stages.map(async ({ command, options, operands, files }) =>
        await command.needs?.({ options, operands, files } as never) ?? {}
      ),
    ),
  );
  return await resolveAddresses(declared, registry);
}

/** The same needs, with what its transport needs in place of each address. */
export async function resolveAddresses(needs: Needs, registry: Registry): Promise<Rights> {
  const declared = unite(needs);
  const resolved: Needs[] = [{ ...declared, read: [], write: [] }];
  for (const use of ["read", "write"] as const) {
    for (const address of declared[use].filter((address) => address !== "-")) {
      const transport = await registry.transport(address);
      resolved.push(transport ? await transport.needs?.(address, use) ?? {} : { [use]: [address] });
    }
  }
  return unite(...resolved);
}
