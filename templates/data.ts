// The model with the data that its commands read. An app that imports only the index module ships none of them.

import { storedInputs } from "saddlepath/estimation";
import model from "./index.js";

declare const files: Parameters<typeof storedInputs>[0];

const withData: typeof model = { ...model, inputs: storedInputs(files) };

export default withData;
