// "#libraries" outside Node. SheetJS is larger than all the rest, so a page that needs it hands it over.
import { Unzlib } from "fflate";
import Papa from "papaparse";
import type { WorkbookLibrary } from "../matlab/companions.js";

export const csvLibrary = (): Pick<typeof Papa, "parse"> => Papa;

export const workbookLibrary = (): WorkbookLibrary | undefined => undefined;

export const inflateLibrary = (): typeof Unzlib => Unzlib;
