#include "inspection/plan/plan.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/formats/toml.h"
#include "core/formats/transfer_toml.h"
#include "core/text.h"
#include "inspection/plan/readers.h"

namespace sigmaray {
namespace {

constexpr int kFormat = 1;
constexpr std::size_t kMaxElements = 2000;
constexpr std::size_t kMaxCharacteristics = 5000;
constexpr std::size_t kMaxViews = 64;
constexpr double kMaxReachPx = 10'000;
constexpr double kMaxRaysInAll = 100'000;
constexpr double kMaxRaysTimesSearch = 2e7;
constexpr double kMaxRaysTimesTrials = 1e10;
constexpr double kMaxCharacteristicsTimesTrials = 1e8;  // 8 bytes each are kept in memory

Unit read_unit(const TomlValue& value) {
  if (const auto unit = unit_named(value.text())) return *unit;
  return static_cast<Unit>(value.choice({"px", "mm", "um", "in"}));
}

std::vector<DiagnosticCode> read_accept(const TomlValue& list) {
  std::vector<DiagnosticCode> codes;
  for (const TomlValue& item : list.is_array() ? list.items() : std::vector{list}) {
    const std::string name = item.text();
    if (const auto code = DiagnosticCode::named(folded(name))) {
      codes.push_back(*code);
      continue;
    }
    item.refuse(fmt::format("names {}, which is no diagnostic's code; the nearest is \"{}\"",
                            in_quotes(name),
                            nearest_name(name, names_of(kDiagnosticCodes)).value_or("")));
  }
  return codes;
}

ScalePlan read_scale(const TomlValue& table) {
  table.allow_only({"pixel_size_um", "u_pixel_size_um"});
  ScalePlan scale{.pixel_size_um = table.at("pixel_size_um").real(1e-6, 1e6)};
  if (const auto value = table.find("u_pixel_size_um")) {
    scale.u_pixel_size_um = value->real(0, scale.pixel_size_um);
  }
  return scale;
}

OpticsPlan read_optics(const TomlValue& table) {
  table.allow_only({"light", "gamma", "thickness", "aperture", "distortion"});
  OpticsPlan optics;
  if (const auto value = table.find("light"))
    optics.light = static_cast<Light>(1 + value->choice({kLightNames.begin(), kLightNames.end()}));
  if (const auto value = table.find("gamma")) optics.gamma = read_transfer(*value);
  if (const auto value = table.find("thickness")) optics.thickness = value->real(0, kMaxStage);
  if (const auto value = table.find("aperture")) optics.aperture = value->positive(1.7);
  if (const auto value = table.find("distortion"))
    optics.distortion = std::abs(value->real(-0.2, 0.2));
  return optics;
}

void mark_needs_for_peaks(Plan& plan) {
  for (const CharacteristicPlan& wanted : plan.characteristics) {
    if (!rests_on_peaks(wanted)) continue;
    ElementPlan& element = plan.elements[wanted.of[0]];
    element.needs_peaks = true;
    element.takes_pin |= wanted.method == Method::kInscribed;
    for (const std::size_t part : element.joins) plan.elements[part].needs_peaks = true;
  }
}

LocatePlan read_locate(const TomlValue& table, const std::vector<ElementPlan>& elements) {
  table.allow_only({"element", "reach"});
  const std::size_t element = index_named(table.at("element"), elements, "element");
  if (!elements[element].joins.empty()) table.at("element").refuse("must have rays of its own");
  return {.element = element, .reach_px = table.at("reach").positive(kMaxReachPx)};
}

// Every [[key]], each with a name of its own.
template <typename Item, typename Read>
std::vector<Item> read_all(const TomlValue& root, std::string_view key, std::size_t most,
                           const Read& read) {
  const std::vector<TomlValue> tables = root.tables(key);
  if (tables.empty()) root.refuse(fmt::format("a plan needs at least one [[{}]]", key));
  if (tables.size() > most) tables[most].refuse(fmt::format("is past the limit of {}", most));
  std::vector<Item> items;
  for (const TomlValue& table : tables) {
    Item item = read(table);
    if (std::ranges::find(items, item.name, &Item::name) != items.end()) {
      table.at("name").refuse(
          fmt::format("{} is already used by another {}", in_quotes(item.name), key));
    }
    items.push_back(std::move(item));
  }
  return items;
}

void check_workload(const TomlValue& root, Plan& plan) {
  const auto check = [&](std::string_view what, double amount, double limit) {
    if (amount <= limit) return;
    root.refuse(fmt::format("{} come to {:.0f}, above the limit of {:.0f}", what, amount, limit));
  };
  double rays = 0;
  double search_px = 0;
  for (const ElementPlan& element : plan.elements) {
    if (!element.joins.empty() || !element.placed) continue;
    rays += element.rays;
    search_px += element.rays * element.search_px * element.edge.band_px;
  }
  check("the rays of all elements", rays, kMaxRaysInAll);
  check("rays times search times band", search_px, kMaxRaysTimesSearch);
  if (!root.find("trials")) {  // what a high coverage adds to the default yields to the limit
    const double most =
        kMaxCharacteristicsTimesTrials / static_cast<double>(plan.characteristics.size());
    plan.trials = static_cast<int>(std::min<double>(plan.trials, most));
  }
  check("rays times trials", rays * plan.trials, kMaxRaysTimesTrials);
  check("characteristics times trials",
        static_cast<double>(plan.characteristics.size()) * plan.trials,
        kMaxCharacteristicsTimesTrials);
  plan.interval.max_trials = static_cast<int>(std::min(
      {1.0 * plan.interval.max_trials, kMaxRaysTimesTrials / std::max(1.0, rays),
       kMaxCharacteristicsTimesTrials / static_cast<double>(plan.characteristics.size())}));
}

Plan read_plan(const TomlValue& root, PlanUse use) {
  root.check_format(kFormat);
  root.allow_only({"format",  "type",     "unit",   "coverage", "trials",
                   "digits",  "interval", "k",      "seed",     "thermal",
                   "machine", "term",     "view",   "image",    "edge",
                   "locate",  "frame",    "scale",  "element",  "characteristic",
                   "predict", "probe",    "accept", "optics",   "decision_rule"});
  Plan plan;
  plan.text = root.document_text();
  if (const auto value = root.find("type")) plan.type = value->name();
  if (const auto value = root.find("unit")) plan.unit = read_unit(*value);
  read_sampling(root, plan);
  if (const auto value = root.find("accept")) plan.accept = read_accept(*value);
  if (const auto image = root.find("image")) {
    image->allow_only({"bits"});
    if (const auto value = image->find("bits")) plan.bits = value->integer(8, 16);
  }
  if (const auto table = root.find("scale")) plan.scale = read_scale(*table);

  const auto edge = root.find("edge");
  ElementPlan defaults{.reject_outliers = use != PlanUse::kPoints};
  if (edge) read_edge_defaults(*edge, defaults);
  if (const auto table = root.find("optics")) plan.optics = read_optics(*table);
  defaults.light = plan.optics.light;
  plan.forecast = read_forecast(root, plan);
  const bool in_pixels =
      use == PlanUse::kImages || (use == PlanUse::kForecast && !plan.forecast.tactile);
  plan.criterion = defaults.edge.criterion;
  plan.elements = read_all<ElementPlan>(root, "element", kMaxElements, [&](const TomlValue& table) {
    return read_element(table, defaults, use, in_pixels);
  });
  if (root.find("view")) plan.views = read_all<ViewPlan>(root, "view", kMaxViews, read_view);
  read_whereabouts(root, plan);
  if (const auto table = root.find("locate")) plan.locate = read_locate(*table, plan.elements);
  if (const auto table = root.find("frame")) plan.frame = read_frame(*table, plan.elements);
  plan.axes = read_axes(root, plan, in_pixels);
  plan.characteristics = read_all<CharacteristicPlan>(
      root, "characteristic", kMaxCharacteristics,
      [&](const TomlValue& table) { return read_characteristic(table, plan); });
  mark_needs_for_peaks(plan);
  plan.budget = read_budget(root, plan.characteristics);
  if (const auto table = root.find("probe")) plan.probe = read_probe(*table, plan);
  check_workload(root, plan);
  return plan;
}

}  // namespace

Plan parse_plan(std::string_view bytes, std::string_view source_name, PlanUse use) {
  return read_plan(TomlValue::parse(bytes, source_name), use);
}

Plan load_plan(const std::filesystem::path& file, PlanUse use) {
  return read_plan(TomlValue::load(file), use);
}

}  // namespace sigmaray
