// The 16 directions. This is AssemblyScript.

/** For each direction that the wind comes from, the x and y of where it goes. */
export const WINDS = memory.data(16 * 8);
for (let from = 0; from < 16; from++) {
  store<f32>(WINDS + 8 * from, <f32>-Math.sin((from * Math.PI) / 8));
  store<f32>(WINDS + 8 * from, <f32>-Math.cos((from * Math.PI) / 8), 4);
}
