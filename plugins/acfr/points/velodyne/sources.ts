/** The three ways that packets arrive. Each gives them in groups: whatever has come. */

import { type ByteSource, type Context, InputError, type Location } from "tk";
import { viewOf } from "tk/internal";
import { Intake } from "../../conventions/intake.ts";
import { faultOf, type Packet, PACKET_BYTES } from "./packet.ts";

type Packets = AsyncGenerator<Packet[], void>;

const STAMP_BYTES = 8, POSITION_PACKET_BYTES = 512;
const FILE_HEADER_BYTES = 24, RECORD_HEADER_BYTES = 16, LONGEST_FRAME = 262_144;
const MICROSECOND_MAGIC = 0xa1b2c3d4, NANOSECOND_MAGIC = 0xa1b23c4d, PCAPNG_MAGIC = 0x0a0d0d0a;
const ETHERNET = 1, VLAN = 0x8100, IP_BYTES = 20, UDP_BYTES = 8, UDP = 17;
/** By link type: loopback, Ethernet, raw IP, and the two forms of Linux's "any" interface. */
const LINK_HEADER_BYTES = new Map([[0, 4], [ETHERNET, 14], [101, 0], [113, 16], [276, 20]]);

/** Tells of the first bad packet at once, and of their number at the end. */
export class BadPackets {
  #count = 0;

  constructor(private readonly warn: Context["warn"]) {}

  /** Whether a packet is sound. One that is not is counted. */
  passes(bytes: Uint8Array, at: Location): boolean {
    const fault = faultOf(bytes);
    if (fault && this.#count++ === 0) this.warn(`Skipped a bad packet: ${fault}`, at);
    return !fault;
  }

  report(): void {
    if (this.#count > 1) this.warn(`Skipped ${this.#count} bad packets`);
  }
}

function warnOfRest({ length, source, position }: Intake, warn: Context["warn"]): void {
  const at = { source: source.name, byte: position };
  if (length > 0) warn(`Dropped the last record, which is cut short after ${length} bytes`, at);
}

/** Records of a time and a packet, as `udp-client --timestamp` writes them. */
export async function* stampedPackets(source: ByteSource, bad: BadPackets, warn: Context["warn"]): Packets {
  const intake = new Intake(source), recordBytes = STAMP_BYTES + PACKET_BYTES;
  for (let record = 1; await intake.reach(recordBytes);) {
    const packets: Packet[] = [];
    for (; intake.length >= recordBytes; record++) {
      const at = { source: source.name, record, byte: intake.position };
      const stamped = intake.take(recordBytes), view = viewOf(stamped), bytes = stamped.subarray(STAMP_BYTES);
      if (bad.passes(bytes, at)) packets.push({ bytes, time: view.getBigInt64(0, true) });
      else if (record === 1 && pcapForm(view)) {
        throw new InputError("This is a pcap file", { at, hint: "Add --pcap" });
      }
    }
    yield packets;
  }
  warnOfRest(intake, warn);
}

export async function* datagramPackets(source: ByteSource, bad: BadPackets): Packets {
  for (let messages, record = 0; (messages = await source.receive!()).length > 0;) {
    yield messages
      .filter((
        { bytes },
      ) => (record++, bytes.length !== POSITION_PACKET_BYTES && bad.passes(bytes, { source: source.name, record })))
      .map(({ bytes, time }) => ({ bytes, time: BigInt(time) }));
  }
}

/** The data packets of a capture, with their capture times. Other traffic is passed over. */
export async function* capturedPackets(source: ByteSource, bad: BadPackets, warn: Context["warn"]): Packets {
  const intake = new Intake(source);
  const hasHeader = await intake.reach(FILE_HEADER_BYTES),
    form = hasHeader ? pcapForm(viewOf(intake.bytes)) : undefined;
  if (intake.length === 0) return;
  const at = { source: source.name };
  if (!form) {
    const isPcapng = intake.length >= 4 && viewOf(intake.bytes).getUint32(0) === PCAPNG_MAGIC;
    if (!isPcapng) throw new InputError("This is not a pcap file", { at });
    throw new InputError("This is pcapng, not pcap", { at, hint: "Convert it with `editcap -F pcap IN OUT`" });
  }
  const word = (offset: number): number => intake.uint32(offset, form.isLittleEndian);
  const link = word(20) & 0xffff;
  if (!LINK_HEADER_BYTES.has(link)) throw new InputError(`Cannot read a capture of link type ${link}`, { at });
  intake.take(FILE_HEADER_BYTES);
  for (let record = 1; await intake.reach(RECORD_HEADER_BYTES);) {
    if (word(8) > LONGEST_FRAME) {
      throw new InputError(`A frame claims ${word(8)} bytes`, { at: { ...at, record, byte: intake.position } });
    }
    if (!await intake.reach(RECORD_HEADER_BYTES + word(8))) break;
    const packets: Packet[] = [];
    const hasFrame = (): boolean =>
      intake.length >= RECORD_HEADER_BYTES && word(8) <= Math.min(LONGEST_FRAME, intake.length - RECORD_HEADER_BYTES);
    for (; hasFrame(); record++) {
      const byte = intake.position, wireBytes = word(12);
      const time = BigInt(word(0)) * 1_000_000n + BigInt(Math.floor(word(4) / form.ticksPerMicrosecond));
      const frame = intake.take(RECORD_HEADER_BYTES + word(8)).subarray(RECORD_HEADER_BYTES);
      const bytes = payloadOf(frame, link, wireBytes);
      if (bytes && bad.passes(bytes, { ...at, record, byte })) packets.push({ bytes, time });
    }
    yield packets;
  }
  warnOfRest(intake, warn);
}

function pcapForm(view: DataView): { isLittleEndian: boolean; ticksPerMicrosecond: number } | undefined {
  for (const isLittleEndian of [true, false]) {
    const magic = view.getUint32(0, isLittleEndian);
    if (magic === MICROSECOND_MAGIC) return { isLittleEndian, ticksPerMicrosecond: 1 };
    if (magic === NANOSECOND_MAGIC) return { isLittleEndian, ticksPerMicrosecond: 1000 };
  }
}

/** What was captured of a frame's UDP payload, if that was as long as a data packet. */
function payloadOf(frame: Uint8Array, link: number, wireBytes: number): Uint8Array | undefined {
  const half = (at: number): number => frame[at] << 8 | frame[at + 1];
  const ip = LINK_HEADER_BYTES.get(link)! + (link === ETHERNET && half(12) === VLAN ? 4 : 0);
  const start = ip + IP_BYTES + UDP_BYTES;
  if (frame[ip] >> 4 === 4 && frame[ip + 9] !== UDP) return undefined;
  // Some capture cards keep the frame's checksum, and then only UDP's own length tells.
  const fits = wireBytes - start === PACKET_BYTES ||
    (wireBytes - start > PACKET_BYTES && half(start - 4) === UDP_BYTES + PACKET_BYTES);
  return fits ? frame.subarray(start, start + PACKET_BYTES) : undefined;
}
