#include "inspection/points/points_file.h"

#include <algorithm>
#include <array>
#include <map>

#include "core/error.h"
#include "core/formats/csv_numbers.h"
#include "core/text.h"

namespace sigmaray {
namespace {

constexpr double kFarthest = 1e9;

enum Role : std::size_t { kElement, kX, kY, kU, kUx, kUy, kRoles };

struct Label {
  Role role = kRoles;
  std::string unit;
};

std::optional<double> micrometres_in(std::string_view unit) {
  static const std::map<std::string_view, double> kOthers{
      {"nm", 1e-3}, {"cm", 1e4}, {"m", 1e6}, {"inch", 25400}, {"inches", 25400}, {"micron", 1}};
  if (const auto other = kOthers.find(unit); other != kOthers.end()) return other->second;
  const std::optional<Unit> known = unit_named(unit);
  if (!known || known == Unit::kPixel) return std::nullopt;
  return micrometres_per(*known);
}

// "X", "x [mm]", "u(x) in µm", "u_x/mm" and the like.
Label label_of(std::string_view heading) {
  static const std::map<std::string_view, Role> kNames{
      {"element", kElement}, {"x", kX},   {"y", kY},  {"u", kU},
      {"uncertainty", kU},   {"ux", kUx}, {"uy", kUy}};
  std::vector<std::string> words{""};
  for (const char c : folded(heading)) {
    if (std::string_view(" _-/,[](){}#*:").find(c) == std::string_view::npos) {
      words.back() += c;
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  std::erase(words, "");
  if (words.size() > 1 && words[0] == "u" && (words[1] == "x" || words[1] == "y")) {
    words[0] += words[1];
    words.erase(words.begin() + 1);
  }
  if (words.size() == 3 && words[1] == "in") words.erase(words.begin() + 1);
  if (words.empty() || !kNames.contains(words[0])) return {};
  const Role role = kNames.at(words[0]);
  if (words.size() == 1) return {role};
  if (role == kElement) return {words.size() == 2 && words[1] == "name" ? kElement : kRoles};
  // "x nominal" is another column, but what qualifies an uncertainty must be understood.
  const bool unit = micrometres_in(words[1]) || words[1] == "px" ||
                    heading.find_first_of("[(/") != std::string_view::npos;
  if (role < kU && (words.size() > 2 || !unit)) return {};
  return {role, words.size() == 2 ? words[1] : words[1] + ' ' + words[2]};
}

bool is_heading(const CsvRow& row) {
  return std::ranges::all_of(std::array{kElement, kX, kY}, [&](Role role) {
    return std::ranges::any_of(row.cells,
                               [&](const auto& cell) { return label_of(cell).role == role; });
  });
}

class Reader {
 public:
  Reader(CsvTable table, const Plan& plan) : table_(std::move(table)), plan_(&plan) {
    file_.points.resize(plan.elements.size());
    for (std::size_t i = 0; i < plan.elements.size(); ++i) {
      by_name_.emplace(folded(plan.elements[i].name), i);
    }
  }

  PointsFile run() {
    find_columns();
    take_row_of_units();
    std::vector<std::size_t> numeric;
    for (std::size_t role = kX; role < kRoles; ++role) {
      if (!columns_[role]) continue;
      numeric.push_back(*columns_[role]);
      factors_[role] = factor_of(role);
    }
    if (table_.rows.empty()) table_.refuse(table_.heading, "no points follow the heading");
    const CsvNumbers numbers(table_, numeric);
    for (const CsvRow& row : table_.rows) add(row, numbers);
    return std::move(file_);
  }

 private:
  void find_columns() {
    const CsvRow& heading = table_.heading;
    for (std::size_t column = 0; column < heading.cells.size(); ++column) {
      const std::string& cell = heading.cells[column];
      const auto [role, unit] = label_of(cell);
      if (role == kRoles) {
        if (!cell.empty()) file_.unused_columns.push_back(in_quotes(cell));
      } else if (columns_[role]) {
        table_.refuse(heading,
                      fmt::format("the columns {} and {} mean the same; keep one",
                                  in_quotes(heading.cells[*columns_[role]]), in_quotes(cell)));
      } else {
        columns_[role] = column;
        units_[role] = unit;
      }
    }
    if (columns_[kUx].has_value() != columns_[kUy].has_value()) {
      table_.refuse(heading, "the columns ux and uy go together; name a single one u");
    }
  }

  void take_row_of_units() {
    if (table_.rows.empty()) return;
    const auto unit_in = [&](std::size_t role) {
      return columns_[role]
                 ? label_of("u " + std::string(table_.rows[0].cell(*columns_[role]))).unit
                 : "";
    };
    const bool dash = table_.rows[0].cell(*columns_[kX]) == "-" &&
                      table_.rows[0].cell(*columns_[kElement]).empty();
    if (!dash && !micrometres_in(unit_in(kX)) && unit_in(kX) != "px") return;
    for (std::size_t role = kX; role < kRoles; ++role) {
      const std::string unit = unit_in(role);
      if (units_[role].empty()) units_[role] = unit;
      if (!unit.empty() && unit != units_[role])
        table_.refuse(table_.rows[0], "has other units than the heading");
    }
    table_.rows.erase(table_.rows.begin());
  }

  // Into the plan's unit.
  double factor_of(std::size_t role) const {
    const auto is_plans = [&](const std::string& unit) {
      return unit.empty() || unit_named(unit) == plan_->unit;
    };
    const auto refuse = [&](std::string_view reason) {
      table_.refuse(
          table_.heading,
          fmt::format("the column {} {}", in_quotes(table_.heading.cell(*columns_[role])), reason));
    };
    const std::string& unit = units_[role];
    const bool partner_differs = role >= kUx && !(is_plans(units_[kUx]) && is_plans(units_[kUy]));
    if (unit.empty() && (!is_plans(units_[kX]) || !is_plans(units_[kY]) || partner_differs)) {
      refuse("needs its unit too, as other columns are not in the plan's");
    }
    if (is_plans(unit)) return 1;
    if (!micrometres_in(unit) || plan_->unit == Unit::kPixel) {
      refuse(fmt::format("is in {}, which cannot be converted to the plan's `unit`, {}",
                         in_quotes(unit), name_of(plan_->unit)));
    }
    return *micrometres_in(unit) / micrometres_per(plan_->unit);
  }

  std::size_t element_of(const CsvRow& row) const {
    const std::string_view name = row.cell(*columns_[kElement]);
    if (name.empty()) table_.refuse(row, "the element's name is missing");
    const auto [first, last] = by_name_.equal_range(folded(name));
    for (auto match = first; match != last; ++match) {
      if (plan_->elements[match->second].name == name || std::next(first) == last)
        return match->second;
    }
    if (first != last) {
      table_.refuse(row, fmt::format("{} fits several elements, which differ in letter case only",
                                     in_quotes(name)));
    }
    table_.refuse(row,
                  fmt::format("the plan has no element {}; the nearest is {}", in_quotes(name),
                              in_quotes(nearest_name(name, names_of(plan_->elements)).value())));
  }

  std::optional<Vec2> uncertainty(const CsvRow& row,
                                  const std::array<std::optional<double>, kRoles>& values) const {
    if (values[kUx].has_value() != values[kUy].has_value())
      table_.refuse(row, "needs both ux and uy");
    if (values[kU] && values[kUx]) table_.refuse(row, "has u as well as ux and uy; keep one kind");
    if (!values[kU] && !values[kUx]) return std::nullopt;
    const Vec2 u = values[kU] ? Vec2{*values[kU], *values[kU]} : Vec2{*values[kUx], *values[kUy]};
    if (u.x < 0 || u.y < 0) table_.refuse(row, "an uncertainty must not be negative");
    if (u == Vec2{})
      table_.refuse(row, "an uncertainty must be above 0; leave it empty if it is unknown");
    return u;
  }

  void add(const CsvRow& row, const CsvNumbers& numbers) {
    const std::size_t element = element_of(row);
    std::array<std::optional<double>, kRoles> values;
    for (std::size_t role = kX; role < kRoles; ++role) {
      if (columns_[role]) values[role] = numbers.at(row, *columns_[role]);
      if (!values[role]) continue;
      *values[role] *= factors_[role];
      if (std::abs(*values[role]) > kFarthest) {
        table_.refuse(row, fmt::format("a number is past the limit of ±{:.0f}", kFarthest));
      }
    }
    if (!values[kX] || !values[kY])
      table_.refuse(row, values[kX] ? "y is missing" : "x is missing");
    std::vector<GivenPoint>& points = file_.points[element];
    points.push_back({{*values[kX], *values[kY]}, uncertainty(row, values)});
    if (points.back().u.has_value() != points.front().u.has_value()) {
      table_.refuse(row, fmt::format("either all points of {} have an uncertainty, or none",
                                     in_quotes(plan_->elements[element].name)));
    }
  }

  CsvTable table_;
  const Plan* plan_;
  std::multimap<std::string, std::size_t> by_name_;
  std::array<std::optional<std::size_t>, kRoles> columns_;
  std::array<std::string, kRoles> units_;
  std::array<double, kRoles> factors_{};
  PointsFile file_;
};

}  // namespace

PointsFile parse_points(std::string_view bytes, const std::string& name, const Plan& plan) {
  std::optional<CsvTable> table = read_csv(bytes, name, kMaxGivenPoints, is_heading);
  if (!table) {
    throw DataError("{}: needs a heading with the columns element, x and y in its first {} lines",
                    name, kMaxCsvTitleLines);
  }
  return Reader(std::move(*table), plan).run();
}

}  // namespace sigmaray
