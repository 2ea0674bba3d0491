import { definePlugin } from "tk";

export default definePlugin({
  api: 1,
  name: "snark-points",
  summary: "snark's lidar and point tools",
  standalone: true,
  commands: {
    "velodyne-to-csv": () => import("./velodyne-to-csv.ts"),
    "points-to-voxels": () => import("./points-to-voxels.ts"),
    "view-points": () => import("./view-points.ts"),
  },
});
