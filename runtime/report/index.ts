export { runAndPrint } from "./main.js";
