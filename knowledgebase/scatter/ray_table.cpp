#include "knowledgebase/scatter/ray_table.h"

#include <algorithm>

#include "knowledgebase/scatter/scatter.h"

namespace sigmaray {
namespace {

void add_rows(CsvWriter& table, const Session& session, std::int64_t id) {
  const SessionScatter scatter = scatter_of(session, id);
  auto usable = scatter.rays.begin();
  for (std::size_t i = 0; i < session.rays.size(); ++i) {
    const SessionRay& ray = session.rays[i];
    table.text(session.setup.type).integer(id).text(session.elements[ray.element].name);
    table.integer(ray.index).integer(std::ranges::count_if(
        session.frames,
        [&](const SessionFrame& frame) { return frame.observations[i].has_value(); }));
    if (usable == scatter.rays.end() || usable->index != i) {
      for (std::size_t column = 0; column <= kFeatureCount; ++column) table.text("");
    } else {
      table.number(usable->s_px);
      for (const double mean : usable++->mean.values) table.number(mean);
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
