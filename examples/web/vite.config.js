import saddlepath from "saddlepath/plugin";

export default { base: "./", plugins: [saddlepath.vite()] };
