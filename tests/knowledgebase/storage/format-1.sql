-- A knowledge base of format 1. Every later release must read it, so it never changes.
BEGIN;
PRAGMA application_id = 1399280249;
PRAGMA user_version = 1;
CREATE TABLE sessions (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  type TEXT NOT NULL, criterion TEXT NOT NULL, feature_version INTEGER NOT NULL,
  bits INTEGER NOT NULL, date TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  plan TEXT NOT NULL, feature_names TEXT NOT NULL,
  width INTEGER NOT NULL, height INTEGER NOT NULL, white INTEGER NOT NULL, quantum INTEGER NOT NULL,
  noise_correlation_x REAL NOT NULL, noise_correlation_y REAL NOT NULL);
CREATE TABLE settings (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE,
  name TEXT NOT NULL, value TEXT NOT NULL, PRIMARY KEY (session, name)) WITHOUT ROWID;
CREATE TABLE noise_knots (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
  value REAL NOT NULL, variance REAL NOT NULL, PRIMARY KEY (session, position)) WITHOUT ROWID;
CREATE TABLE elements (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
  name TEXT NOT NULL, kind TEXT NOT NULL, PRIMARY KEY (session, position)) WITHOUT ROWID;
CREATE TABLE rays (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
  element INTEGER NOT NULL, index_in_element INTEGER NOT NULL, x REAL NOT NULL, y REAL NOT NULL,
  dx REAL NOT NULL, dy REAL NOT NULL, bright_side INTEGER NOT NULL,
  PRIMARY KEY (session, position)) WITHOUT ROWID;
CREATE TABLE shared_pixels (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
  first_ray INTEGER NOT NULL, second_ray INTEGER NOT NULL, correlation REAL NOT NULL,
  PRIMARY KEY (session, position)) WITHOUT ROWID;
CREATE TABLE frames (
  session INTEGER NOT NULL REFERENCES sessions ON DELETE CASCADE, position INTEGER NOT NULL,
  name TEXT NOT NULL, fingerprint INTEGER NOT NULL, checksum INTEGER NOT NULL,
  observations BLOB NOT NULL, PRIMARY KEY (session, position));
CREATE TABLE models (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  type TEXT NOT NULL, criterion TEXT NOT NULL, feature_version INTEGER NOT NULL,
  bits INTEGER NOT NULL, date TEXT NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%SZ', 'now')),
  version INTEGER NOT NULL, kind TEXT NOT NULL, checksum INTEGER NOT NULL, UNIQUE (type, version));
CREATE TABLE model_parameters (
  model INTEGER NOT NULL REFERENCES models ON DELETE CASCADE,
  name TEXT NOT NULL, value REAL NOT NULL, PRIMARY KEY (model, name)) WITHOUT ROWID;
CREATE TABLE model_sessions (
  model INTEGER NOT NULL REFERENCES models ON DELETE CASCADE,
  session INTEGER NOT NULL, PRIMARY KEY (model, session)) WITHOUT ROWID;
CREATE TABLE types (
  name TEXT PRIMARY KEY, last_version INTEGER NOT NULL,
  active_model INTEGER REFERENCES models ON DELETE SET NULL) WITHOUT ROWID;
INSERT INTO sessions VALUES (1, 'lens', 'dynamic-threshold', 1, 12, '2026-12-21T10:00:00Z',
  'type = "lens"', 'u_mcm,gw_u,gw_o,gw_m,k_glob,h_max_u,gw_max_u,h_max_o,gw_max_o,h_m_u,h_m_o,delta_sp,sp_u,sp_o,gw_sp_min,gw_sp_max,k_sp,f_l,f_r,a_pixel,a_pixel_l,a_pixel_r,k_abs_l,k_abs_r,kk,k_m,s_l,s_r,gw_mean_l,gw_mean_r,i_m,delta_step,ns,a_r,s_norm,blur',
  640, 480, 65520, 16, 0.25, 0.125);
INSERT INTO settings VALUES (1, 'software', '0.1.0');
INSERT INTO noise_knots VALUES (1, 0, 100, 4), (1, 1, 60000, 900);
INSERT INTO elements VALUES (1, 0, 'left', 'line');
INSERT INTO rays VALUES (1, 0, 0, 0, 99.5, 10, 1, 0, 1), (1, 1, 0, 1, 99.5, 10.5, 1, 0, -1);
INSERT INTO shared_pixels VALUES (1, 0, 0, 1, 0.5);
INSERT INTO frames VALUES (1, 0, 'a.png', -2, -720336916064181863,
  X'0001000000000000c0bf0000003d0000803f0000004000004040000080400000a0400000c0400000e0400000004100001041000020410000304100004041000050410000604100007041000080410000884100009041000098410000a0410000a8410000b0410000b8410000c0410000c8410000d0410000d8410000e0410000e8410000f0410000f84100000042000004420000084200000c42');
INSERT INTO models VALUES (1, 'lens', 'dynamic-threshold', 1, 12, '2026-12-21T10:01:00Z',
  1, 'published', 7229061594226588251);
INSERT INTO model_parameters VALUES
  (1, 'cautious_ratio', 2.0),
  (1, 'coefficient.u_mcm', 1.5),
  (1, 'excess_px', 0.0078125),
  (1, 'high.u_mcm', 0.0625),
  (1, 'intercept_px', 0.00390625),
  (1, 'least_ratio', 0.75),
  (1, 'low.u_mcm', 0.015625),
  (1, 'r_squared', 0.875);
INSERT INTO model_sessions VALUES (1, 1);
INSERT INTO types VALUES ('lens', 1, 1);
COMMIT;
