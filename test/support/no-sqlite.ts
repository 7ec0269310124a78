// The local S3 server imports node:sqlite, which Node 20 lacks. It needs it only to save to disk, which no test asks for.
export const DatabaseSync = undefined;
