// The store's sessions.
#include <algorithm>
#include <array>
#include <utility>

#include "core/error.h"
#include "knowledgebase/storage/database.h"
#include "knowledgebase/storage/encoding.h"
#include "knowledgebase/storage/scatter_encoding.h"
#include "knowledgebase/storage/schema.h"
#include "knowledgebase/storage/store.h"

namespace sigmaray {
namespace {

// In the order of ShapeKind. Part of the file format, whatever plans come to call them.
constexpr std::array<std::string_view, 3> kStoredKinds = {"circle", "line", "point"};

// Empty for a sound session.
std::string contradiction_in(const Session& session) {
  const auto within = [](int index, const auto& list) {
    return index >= 0 && std::cmp_less(index, list.size());
  };
  if (session.frames.empty()) return "it has no frames";
  for (const SessionRay& ray : session.rays) {
    if (!within(ray.element, session.elements)) return "a ray belongs to no element";
  }
  for (const SharedPixels& pair : session.shared_pixels) {
    if (!within(pair.first, session.rays) || !within(pair.second, session.rays)) {
      return "pixels are shared with a ray that does not exist";
    }
  }
  for (const SessionFrame& frame : session.frames) {
    if (frame.observations.size() != session.rays.size()) {
      return fmt::format("frame '{}' has {} observations for {} rays", frame.name,
                         frame.observations.size(), session.rays.size());
    }
  }
  return {};
}

std::int64_t write_head(const Database& database, const Session& session) {
  const Setup& setup = session.setup;
  database
      .prepare(
          "INSERT INTO sessions (type, criterion, feature_version, bits, plan, feature_names, "
          "width, height, white, quantum, noise_correlation_x, noise_correlation_y) "
          "VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
      .run(setup.type, name_of(setup.criterion), setup.feature_version, setup.bits,
           session.plan_text, feature_names(), session.image_width, session.image_height,
           session.levels.white, session.levels.quantum, session.noise.correlation_x,
           session.noise.correlation_y);
  return database.last_id();
}

void write_conditions(const Database& database, std::int64_t id, const Session& session) {
  Statement row = database.prepare("INSERT INTO settings VALUES (?, ?, ?)");
  for (const auto& [name, value] : session.settings) row.run(id, name, value);
  for (const auto& [name, text] : settings_of(session.values)) row.run(id, name, text);
  row = database.prepare("INSERT INTO noise_knots VALUES (?, ?, ?, ?)");
  for (int i = 0; const NoiseKnot& knot : session.noise.knots) {
    row.run(id, i++, knot.value, knot.variance);
  }
}

void write_layout(const Database& database, std::int64_t id, const Session& session) {
  Statement row = database.prepare("INSERT INTO elements VALUES (?, ?, ?, ?)");
  for (int i = 0; const SessionElement& element : session.elements) {
    row.run(id, i++, element.name, kStoredKinds.at(static_cast<std::size_t>(element.kind)));
  }
  row = database.prepare("INSERT INTO rays VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)");
  for (int i = 0; const SessionRay& ray : session.rays) {
    row.run(id, i++, ray.element, ray.index, ray.origin_px.x, ray.origin_px.y, ray.direction.x,
            ray.direction.y, ray.bright_side);
  }
  row = database.prepare("INSERT INTO shared_pixels VALUES (?, ?, ?, ?, ?)");
  for (int i = 0; const SharedPixels& pair : session.shared_pixels) {
    row.run(id, i++, pair.first, pair.second, pair.correlation);
  }
}

void write_frames(const Database& database, std::int64_t id, const Session& session) {
  Statement row = database.prepare("INSERT INTO frames VALUES (?, ?, ?, ?, ?, ?)");
  for (int i = 0; const SessionFrame& frame : session.frames) {
    const std::string bytes = encode(frame.observations);
    row.run(id, i++, frame.name, frame.fingerprint, checksum(bytes), SqlBlob{bytes});
  }
}

void read_conditions(const Database& database, std::int64_t id, Session& session) {
  Statement row = database.prepare("SELECT name, value FROM settings WHERE session = ?");
  for (row.bind(id); row.next();) session.settings[row.bytes(0)] = row.bytes(1);
  session.values = take_values(session.settings);
  row = database.prepare(
      "SELECT value, variance FROM noise_knots WHERE session = ? ORDER BY position");
  for (row.bind(id); row.next();) session.noise.knots.push_back({row.real(0), row.real(1)});
}

void read_layout(const Database& database, std::int64_t id, Session& session) {
  Statement row =
      database.prepare("SELECT name, kind FROM elements WHERE session = ? ORDER BY position");
  for (row.bind(id); row.next();) {
    const auto kind = std::ranges::find(kStoredKinds, row.bytes(1)) - kStoredKinds.begin();
    if (kind == std::ssize(kStoredKinds))
      database.refuse_as_damaged("an element's kind is unknown");
    session.elements.push_back({row.bytes(0), static_cast<ShapeKind>(kind)});
  }
  row = database.prepare(
      "SELECT element, index_in_element, x, y, dx, dy, bright_side FROM rays "
      "WHERE session = ? ORDER BY position");
  for (row.bind(id); row.next();) {
    session.rays.push_back({.element = row.integer(0),
                            .index = row.integer(1),
                            .origin_px = {row.real(2), row.real(3)},
                            .direction = {row.real(4), row.real(5)},
                            .bright_side = row.integer(6)});
  }
  row = database.prepare(
      "SELECT first_ray, second_ray, correlation FROM shared_pixels "
      "WHERE session = ? ORDER BY position");
  for (row.bind(id); row.next();) {
    session.shared_pixels.push_back({row.integer(0), row.integer(1), row.real(2)});
  }
}

std::vector<SessionFrame> read_frames(const Database& database, std::int64_t id,
                                      const FeatureOrder& order) {
  std::vector<SessionFrame> frames;
  Statement row = database.prepare(
      "SELECT name, fingerprint, checksum, observations FROM frames "
      "WHERE session = ? ORDER BY position");
  for (row.bind(id); row.next();) {
    const std::string bytes = row.bytes(3);
    std::optional<Observations> observations = decode(bytes, order);
    if (!observations || checksum(bytes) != row.integer64(2)) {
      database.refuse_as_damaged(
          fmt::format("frame {} of session {} has changed", frames.size() + 1, id));
    }
    frames.push_back(
        {row.bytes(0), static_cast<std::uint64_t>(row.integer64(1)), std::move(*observations)});
  }
  return frames;
}

}  // namespace

std::int64_t Store::add_session(const Session& session) {
  if (const std::string fault = contradiction_in(session); !fault.empty()) {
    throw DataError("{}: the session was not stored: {}", name(), fault);
  }
  Transaction transaction(database_, Transaction::Mode::kWrite);
  const std::int64_t id = write_head(database_, session);
  write_conditions(database_, id, session);
  write_layout(database_, id, session);
  write_frames(database_, id, session);
  transaction.commit();
  return id;
}

std::vector<SessionSummary> Store::sessions() const {
  std::vector<SessionSummary> summaries;
  Statement row = database_.prepare(
      "SELECT type, criterion, feature_version, bits, id, date, "
      "(SELECT count(*) FROM frames WHERE session = id), "
      "(SELECT count(*) FROM rays WHERE session = id) FROM sessions ORDER BY id");
  while (row.next()) {
    summaries.push_back({row.integer64(4), read_setup(database_, row), row.bytes(5), row.integer(6),
                         row.integer(7)});
  }
  return summaries;
}

Session Store::load_session(std::int64_t id) const {
  const Transaction transaction(database_, Transaction::Mode::kRead);
  Statement row = database_.prepare(
      "SELECT type, criterion, feature_version, bits, plan, feature_names, width, height, white, "
      "quantum, noise_correlation_x, noise_correlation_y FROM sessions WHERE id = ?");
  if (!row.bind(id).next()) throw SettingsError("{}: has no session {}", name(), id);
  Session session{.setup = read_setup(database_, row),
                  .plan_text = row.bytes(4),
                  .image_width = row.integer(6),
                  .image_height = row.integer(7),
                  .levels = {row.integer(8), row.integer(9)},
                  .noise = {.correlation_x = row.real(10), .correlation_y = row.real(11)},
                  .frames = read_frames(database_, id, feature_order(row.bytes(5)))};
  read_conditions(database_, id, session);
  read_layout(database_, id, session);
  if (const std::string fault = contradiction_in(session); !fault.empty()) {
    database_.refuse_as_damaged(fmt::format("session {}: {}", id, fault));
  }
  return session;
}

}  // namespace sigmaray
