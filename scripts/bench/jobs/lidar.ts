import { yardTurns } from "../../lidar.ts";
import { dataFile } from "../data.ts";
import type { Bench, Contender, Job } from "../job.ts";

const SENSOR_POINTS_PER_SECOND = 300_000;
const MEGABYTES = 200;

/** Only a slot with an echo makes a point. */
function pointsPerByte(): number {
  const [turn] = yardTurns();
  let points = 0;
  for (let packet = 8; packet < turn.length; packet += 1214) {
    for (let slot = 0; slot < 384; slot++) {
      const at = packet + 100 * (slot >> 5) + 4 + 3 * (slot & 31);
      if (turn[at] | turn[at + 1]) points++;
    }
  }
  return points / turn.length;
}

export default function jobs(bench: Bench): Job[] {
  const decode = ["velodyne-to-csv", "--puck"], scans = [...decode, "--fields", "x,y,z,id,scan", "--binary", "then"];
  const layout = ["--fields", "x,y,z,id,block", "--binary", "3d,2ui"];
  const density = pointsPerByte();
  const job = (name: string, megabytes: number, args: string[], timesSensor?: number): Job => ({
    name,
    atMostSeconds: timesSensor && megabytes * bench.scale * 1e6 * density / (SENSOR_POINTS_PER_SECOND * timesSensor),
    async prepare(): Promise<Contender[]> {
      const stdin = await dataFile(bench, "lidar.bin", megabytes, yardTurns);
      return [{ name: "tk", command: [bench.tk, ...args], stdin }];
    },
  });
  return [
    job("lidar to binary, at 50 times the sensor's rate", MEGABYTES, [...decode, "--binary"], 50),
    job("lidar to text, at 5 times the sensor's rate", MEGABYTES / 5, decode, 5),
    job("lidar to voxels", MEGABYTES / 5, [...scans, "points-to-voxels", "--resolution", "0.2", ...layout]),
    job("lidar to a snapshot", MEGABYTES / 5, [...scans, "view-points", "--snapshot", "-", ...layout]),
  ];
}
