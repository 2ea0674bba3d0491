import type { Needs } from "../api/command.ts";
import { allows, type Rights, unite } from "../sandbox/rights.ts";
import type { Call } from "./call.ts";
import type { Registry } from "./registry.ts";

/**
 * All that a call touches: what its command line names, and what its commands and transports declare. Only a large
 * input spills, so its folder is not among what is `certain`, and is left out if it is `denied`.
 */
export async function rightsOf(
  call: Call,
  registry: Registry,
  denied: Rights = unite(),
): Promise<Rights & { certain: Rights; createsFiles: boolean }> {
  const { output } = call.writing, { rejects } = call.reading;
  const needs = await Promise.all(
    call.stages.map(async ({ command, options, operands, files }): Promise<Needs> =>
      await command.needs?.({ options, operands, files } as never) ?? {}
    ),
  );
  const updated = await registry.updaterOf(call.writing) ? [output!] : [];
  const { files } = call.stages[0], jobs = call.stages.flatMap(({ job }) => job?.[0].at.source ?? []);
  const written = call.isInPlace ? files : [output ?? "-"];
  const named = unite({ read: [...files, ...updated, ...jobs], write: [...written, rejects ?? "-"] }, ...needs);
  const rights = await resolveAddresses(named, registry);
  const spills = needs.flatMap(({ spill }) => spill ?? []).filter((folder) => !allows(denied, "write", folder));
  return { ...unite(rights, { read: spills, write: spills }), certain: rights, createsFiles: rights.write.length > 0 };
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
