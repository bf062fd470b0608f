// `kb list` and `kb show`.
#include <fmt/format.h>

#include <algorithm>

#include "cli/commands/kb.h"
#include "core/text.h"
#include "knowledgebase/storage/encoding.h"
#include "report/text/text_table.h"

namespace sigmaray {
namespace {

using std::to_string;

std::string text_of(const Setup& setup) {
  return fmt::format("{}, {} bits", name_of(setup.criterion), setup.bits);
}

Json setup_json(const Setup& setup) {
  return Json::object({{"type", setup.type},
                       {"criterion", name_of(setup.criterion)},
                       {"bits", setup.bits},
                       {"feature_version", setup.feature_version}});
}

Json session_json(const SessionSummary& session) {
  Json json = setup_json(session.setup);
  json.set("session", session.id).set("date", session.date);
  return json.set("frames", session.frames).set("rays", session.rays);
}

Json model_json(const ModelSummary& model) {
  Json json = setup_json(model.setup);
  json.set("version", model.version).set("kind", model.kind).set("date", model.date);
  return json.set("active", model.active).set("sessions", model.sessions);
}

Json type_json(const TypeSummary& type) {
  return Json::object({{"type", type.name},
                       {"active_model", type.active_version()},
                       {"sessions", Json::array_of(type.sessions, session_json)},
                       {"models", Json::array_of(type.models, model_json)}});
}

std::string trained_on(const ModelSummary& model, const TypeSummary& type) {
  std::vector<std::string> ids;
  for (const std::int64_t id : model.sessions) {
    const bool kept = std::ranges::count(type.sessions, id, &SessionSummary::id) > 0;
    ids.push_back(to_string(id) + (kept ? "" : " (removed)"));
  }
  return fmt::format("{}", fmt::join(ids, ", "));
}

std::string text_of(const TypeSummary& type) {
  TextTable sessions(
      {{"session", kRight}, {"date"}, {"frames", kRight}, {"rays", kRight}, {"setup"}});
  for (const SessionSummary& session : type.sessions) {
    sessions.add_row({to_string(session.id), session.date, to_string(session.frames),
                      to_string(session.rays), text_of(session.setup)});
  }
  TextTable models({{"model", kRight}, {"date"}, {"kind"}, {"setup"}, {"active"}, {"sessions"}});
  for (const ModelSummary& model : type.models) {
    models.add_row({to_string(model.version), model.date, model.kind, text_of(model.setup),
                    model.active ? "yes" : "", trained_on(model, type)});
  }
  return model_in_use(type.name, type.active_version()) +
         (type.sessions.empty() ? "" : "\n" + sessions.str(2)) +
         (type.models.empty() ? "" : "\n" + models.str(4));
}

KbAnswer listing(const std::vector<TypeSummary>& types) {
  KbAnswer answer;
  for (const TypeSummary& type : types) {
    answer.text += (answer.text.empty() ? "" : "\n") + text_of(type);
  }
  if (types.empty()) answer.text = "The knowledge base holds no sessions or models.\n";
  answer.json.set("types", Json::array_of(types, type_json));
  return answer;
}

KbAnswer overview(const std::vector<TypeSummary>& types) {
  TextTable table(
      {{"type"}, {"sessions", kRight}, {"frames", kRight}, {"models", kRight}, {"active"}});
  for (const TypeSummary& type : types) {
    std::int64_t frames = 0;
    for (const SessionSummary& session : type.sessions) frames += session.frames;
    const std::optional<int> active = type.active_version();
    table.add_row({type.name, to_string(type.sessions.size()), to_string(frames),
                   to_string(type.models.size()), active ? "model " + to_string(*active) : "none"});
  }
  return {listing(types).json, table.str()};
}

KbAnswer show_model(const Store& store, const TypeSummary& type, int version) {
  const Model model = store.load_model(type.name, version);
  const bool active = type.active_version() == version;
  const ModelSummary summary{model.setup, version, model.kind, model.date, model.sessions, active};
  TextTable head;
  head.add_row({"type", fmt::format("{} ({})", type.name, text_of(model.setup))});
  head.add_row({"model", fmt::format("version {} ({}), {}", version, model.kind,
                                     active ? "active" : "not active")});
  head.add_row({"date", model.date});
  head.add_row({"sessions", trained_on(summary, type)});
  TextTable table({{"parameter"}, {"value", kRight}});
  const Parameters parameters = parameters_of(model);
  for (const auto& [name, value] : parameters) table.add_row({name, fmt::format("{:.6g}", value)});
  return {model_json(summary).set("format", 1).set("parameters", parameters),
          head.str() + "\n" + table.str()};
}

KbAnswer show_session(const Store& store, const SessionSummary& summary) {
  const Session session = store.load_session(summary.id);
  TextTable head;
  head.add_row({"type", fmt::format("{} ({})", session.setup.type, text_of(session.setup))});
  head.add_row({"session", to_string(summary.id)});
  head.add_row({"date", summary.date});
  head.add_row({"frames", fmt::format("{} of {} x {} px", summary.frames, session.image_width,
                                      session.image_height)});
  Json elements = Json::array();
  for (int i = 0; const SessionElement& element : session.elements) {
    const auto rays = std::ranges::count(session.rays, i++, &SessionRay::element);
    head.add_row({"element", fmt::format("{}, {} rays", in_quotes(element.name), rays)});
    elements.push(Json::object({{"name", element.name}, {"rays", rays}}));
  }
  for (const auto& [name, value] : session.settings) head.add_row({name, value});
  Json names = Json::array();
  for (const SessionFrame& frame : session.frames) names.push(frame.name);
  Json json = session_json(summary);
  json.set("format", 1).set("width", session.image_width).set("height", session.image_height);
  json.set("elements", elements).set("settings", session.settings).set("frame_names", names);
  return {json.set("plan", session.plan_text), head.str()};
}

}  // namespace

KbAnswer kb_list(const KbOptions& options) {
  return listing(Store(options.kb, Store::Access::kRead).contents(options.selection));
}

KbAnswer kb_show(const KbOptions& options) {
  const Store store(options.kb, Store::Access::kRead);
  const Selection& selection = options.selection;
  if (!selection.type && !selection.session && !options.model) return overview(store.contents());
  const TypeSummary type = chosen_type(store, selection);
  if (selection.session) return show_session(store, type.sessions.front());
  const std::optional<int> version = options.model ? options.model : type.active_version();
  return version ? show_model(store, type, *version) : listing({type});
}

}  // namespace sigmaray
