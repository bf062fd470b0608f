// What the service sends; docs/results.md and docs/production/service.md give the meanings.

/** @typedef {[number, number]} Pair */

/**
 * A TOML table. It may hold any key, and keeps those that the page does not know.
 * @typedef {Record<string, any>} Table
 */

/** @typedef {{id: string, text: string, tree: Table}} Plan */

/**
 * @typedef {{center?: Pair, radius?: number, centroid?: Pair, direction?: Pair, at?: Pair}} Fit
 * @typedef {{ray: number, status: string, x: number, y: number, u: number, clipped?: boolean,
 *   extrapolated?: boolean}} EdgePoint
 * @typedef {{offset_px: number, u_offset_px: number}} Edge
 * @typedef {Edge & {profile: Pair[], dark_grey: number, bright_grey: number, width_px: number,
 *   middle_px: number, asymmetry: number, u_asymmetry: number, second_step_px?: number}} ProfiledEdge
 * @typedef {{name: string, kind: string, status: string, fit?: Fit, fit_px?: Fit, edge?: Edge,
 *   points: EdgePoint[], flaws?: {at_px: Pair, allowed: boolean}[]}} MeasuredElement
 * @typedef {{name: string, kind: string, status: string, unit: string, value: number, u: number,
 *   U: number, k: number, coverage: number, interval: Pair, text: string, left_out: string[],
 *   budget: {source: string, u: number}[], nominal?: number, limits?: [number | null, number | null],
 *   guard_bands?: Pair, decision?: string, probability_of_conformity?: number}} Characteristic
 * @typedef {{code: string, severity: string, subject: string, text: string}} Diagnostic
 * @typedef {{image: string, error?: string, number?: number, unit: string, trials: number,
 *   verdict: string, diagnostics: Diagnostic[], warnings: string[], model: {version?: number},
 *   axes?: string, decision_rule?: {name: string, description: string},
 *   level?: {number: number, name: string, narrow_by?: string}, noise: {source: string},
 *   elements: MeasuredElement[], characteristics: Characteristic[]}} Result
 */

/**
 * @typedef {{from: Pair, to: Pair, at?: Pair}} Ray
 * @typedef {{element: string, number: number}} RayName
 * @typedef {RayName & {profile: Pair[], edge_px?: number, threshold?: number, window_px?: Pair,
 *   features?: Record<string, number>}} RayDetails
 * @typedef {{from: number, to: number, counts: number[]}} Histogram
 * @typedef {{turn_deg: number, shift: Pair}} Pose
 * @typedef {{width: number, height: number, factor: number, columns: number, rows: number}} Picture
 * @typedef {{frame: number, age_ms: number, picture: Picture, grey: Uint8Array, failure?: string,
 *   plan?: string, model?: number, result?: Result, pose?: Pose, rays?: Ray[][],
 *   histograms?: Histogram[], ray?: RayDetails}} Snapshot
 */

/**
 * @typedef {{state: string, frames?: number, of?: number, session?: number, error?: string,
 *   warnings?: string[]}} Recording
 * @typedef {{frame: number, results: number, views_held: number, failure?: string, plan?: string,
 *   type?: string, model?: {kind: string, version: number}, recording: Recording,
 *   sessions_are_kept: boolean,
 *   camera?: {id: string, connected: boolean, settings: Record<string, string>}}} Status
 * @typedef {{sessions: {session: number, date: string, frames: number, rays: number}[],
 *   models: {version: number, kind: string, date: string}[]}} Knowledge
 * @typedef {{kind: string, point_miss: number, element_miss: number, points_px: Pair[],
 *   chosen: boolean}} Validation
 * @typedef {{type: string, sessions: number[], candidates: Validation[], warnings: string[],
 *   passed_over: {session: number, reason: string}[]}} Training
 */

export {};
