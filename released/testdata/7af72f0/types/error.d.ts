export type ErrorCode = "bad-file" | "unsupported" | "ambiguous" | "bad-option" | "too-short" | "too-large" | "load" | "internal";
/** Every failure but an abort, which rejects with the signal's reason. The engine stays usable. */
export declare class RastercastError extends Error {
    name: string;
    code: ErrorCode;
    constructor(code: ErrorCode, message: string, options?: ErrorOptions);
}
export declare function messageOf(thrown: unknown): string;
/** Classifies anything thrown. Go and each reader have their own error class, so the name decides. */
export declare function asRastercastError(thrown: unknown): RastercastError;
