#include "knowledgebase/ray_table.h"

#include "knowledgebase/scatter.h"

namespace sigmaray {
namespace {

// The session of one ray, with the frames in which it found its edge.
Session ray_alone(const Session& session, std::size_t ray) {
  Session alone{.setup = session.setup, .elements = session.elements, .rays = {session.rays[ray]}};
  for (const SessionFrame& frame : session.frames) {
    if (!frame.observations[ray]) continue;
    alone.frames.push_back(
        {.fingerprint = frame.fingerprint, .observations = {frame.observations[ray]}});
  }
  return alone;
}

void add_rows(CsvWriter& table, const Session& session, std::int64_t id) {
  for (std::size_t i = 0; i < session.rays.size(); ++i) {
    const SessionRay& ray = session.rays[i];
    const SessionScatter scatter = scatter_of(ray_alone(session, i), id);
    table.text(session.setup.type).integer(id).text(session.elements[ray.element].name);
    table.integer(ray.index).integer(scatter.frames);
    if (scatter.rays.empty()) {
      for (std::size_t column = 0; column <= kFeatureCount; ++column) table.text("");
    } else {
      table.number(scatter.rays.front().s_px);
      for (const double mean : scatter.rays.front().mean.values) table.number(mean);
    }
    table.end_row();
  }
}

}  // namespace

std::string ray_table(const Store& store, const Selection& selection, CsvStyle style) {
  CsvWriter table(style);
  for (const char* name : {"type", "session", "element", "ray", "frames", "s_px"}) table.text(name);
  for (const std::string_view name : kFeatureNames) table.text(name);
  table.end_row();
  for (const TypeSummary& type : store.contents(selection)) {
    for (const SessionSummary& session : type.sessions) {
      add_rows(table, store.load_session(session.id), session.id);
    }
  }
  return table.str();
}

}  // namespace sigmaray
