// A transform, through typed columns: tk --plugin distance.ts distance 51.5074 -0.1278 cities.csv
import { defineCommand, definePlugin } from "tk";

const EARTH_RADIUS_KM = 6371.0088;
const RADIANS = Math.PI / 180;

const distance = defineCommand({
  summary: "Add the great-circle distance from a point, in kilometres to the metre",
  operands: {
    latitude: { type: "number", min: -90, max: 90, help: "Degrees north" },
    longitude: { type: "number", min: -180, max: 180, help: "Degrees east" },
  },
  fields: { lat: "float64", lon: "float64" },
  examples: [{
    task: "Measure from the north pole; a record without a position gets no distance",
    args: ["90", "0"],
    stdin: "name,lat,lon\nequator,0.00,10\nunknown,,\n",
    stdout: "name,lat,lon,km\nequator,0.00,10,10007.557\nunknown,,,\n",
  }],
  run: ({ operands: { latitude, longitude }, mapColumns }) =>
    mapColumns({ km: "float64" }, ({ lat, lon }) => {
      const km = new Float64Array(lat.length), scale = Math.cos(latitude * RADIANS);
      for (let i = 0; i < km.length; i++) {
        const haversine = Math.sin((lat[i] - latitude) * RADIANS / 2) ** 2 +
          scale * Math.cos(lat[i] * RADIANS) * Math.sin((lon[i] - longitude) * RADIANS / 2) ** 2;
        km[i] = Math.round(2000 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(haversine)))) / 1000;
      }
      return { km };
    }),
});

export default definePlugin({ api: 1, name: "distance", commands: { distance } });
