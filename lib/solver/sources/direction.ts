export { waveFrame } from "../../model/wave-frame.js";
