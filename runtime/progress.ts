/** Hears how far a long computation has come, as a share from 0 to 1 where that is known. It is called often. */
export type Progress = (task: string, share?: number) => void;
