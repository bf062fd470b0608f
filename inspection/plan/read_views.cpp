
#include <fmt/core.h>

#include "core/text.h"
#include "inspection/plan/readers.h"

namespace sigmaray {
namespace {

void read_join(const TomlValue& join, std::size_t index, std::span<const TomlValue> tables,
               std::vector<bool>& joined, Plan& plan) {
  ElementPlan& element = plan.elements[index];
  if (plan.views.empty()) join.refuse("needs a [[view]]");
  if (element.kind == ShapeKind::kPoint) join.refuse("makes a circle or a line, not a point");
  element.rays = 0;
  for (const TomlValue& reference : join.items()) {
    const std::size_t part = index_named(reference, plan.elements, "element");
    const std::string name = in_quotes(plan.elements[part].name);
    if (tables[part].find("join"))
      reference.refuse(fmt::format("names {}, which has no rays of its own", name));
    if (joined[part]) reference.refuse(fmt::format("names {}, which is joined already", name));
    joined[part] = true;
    element.joins.push_back(part);
    element.rays += plan.elements[part].rays;
  }
  if (element.joins.size() < 2) join.refuse("needs two elements or more");
}

}  // namespace

ViewPlan read_view(const TomlValue& table) {
  table.allow_only({"name", "stage"});
  return {table.at("name").name(), read_place(table.at("stage"))};
}

void read_whereabouts(const TomlValue& root, Plan& plan) {
  const std::vector<std::string_view> names = names_of(plan.views);
  const std::vector<TomlValue> tables = root.tables("element");
  std::vector<bool> joined(tables.size());
  for (std::size_t i = 0; i < tables.size(); ++i) {
    if (const auto join = tables[i].find("join")) {
      read_join(*join, i, tables, joined, plan);
    } else if (!names.empty()) {
      plan.elements[i].view = tables[i].at("view").choice(names);
    } else if (const auto view = tables[i].find("view")) {
      view->refuse("needs a [[view]] of that name");
    }
  }
}

Plan plan_of_view(const Plan& plan, std::size_t view, Vec2 shift_px) {
  Plan own{.type = plan.type,
           .trials = plan.trials,
           .bits = plan.bits,
           .criterion = plan.criterion,
           .optics = plan.optics};
  for (std::size_t i = 0; i < plan.elements.size(); ++i) {
    if (plan.elements[i].view != view || !plan.elements[i].joins.empty()) continue;
    if (plan.locate && plan.locate->element == i)
      own.locate = {own.elements.size(), plan.locate->reach_px};
    ElementPlan& element = own.elements.emplace_back(plan.elements[i]);
    for (Vec2* place : {&element.centre_px, &element.from_px, &element.to_px}) *place += shift_px;
  }
  return own;
}

}  // namespace sigmaray
