#include "knowledgebase/training/train.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include "core/error.h"
#include "core/transformed.h"
#include "knowledgebase/scatter/scatter.h"
#include "knowledgebase/scatter/session_runs.h"
#include "knowledgebase/training/frame_error_fit.h"
#include "knowledgebase/training/model_fit.h"
#include "knowledgebase/training/trained_noise.h"

namespace sigmaray {
namespace {

constexpr int kAdvisedFrames = 50;  // a standard deviation is then good to 10 %
// Conventions. A score from a few sessions is itself uncertain by more than 5 %, and a miss of a
// quarter is what `verify` no longer passes.
constexpr double kTieShare = 0.05;
constexpr double kPoorError = 0.25;
constexpr double kPoorShortfall = 0.75;  // 1.25 times the predicted scatter

std::vector<SessionSummary> sessions_of(const Store& store, const std::string& type) {
  std::vector<SessionSummary> sessions;
  std::set<std::string> other_types;
  for (SessionSummary& session : store.sessions()) {
    if (session.setup.type == type) {
      sessions.push_back(std::move(session));
    } else {
      other_types.insert(fmt::format("'{}'", session.setup.type));
    }
  }
  if (!sessions.empty()) return sessions;
  const std::string others =
      other_types.empty() ? "" : fmt::format(", only of {}", fmt::join(other_types, ", "));
  throw SettingsError(
      "{}: has no session of type '{}'{}; `sigmaray record` stores one under its plan's type",
      store.name(), type, others);
}

// Empty where there is none.
std::string difference(const Setup& setup, const Setup& newest) {
  if (setup.feature_version != kFeatureVersion) {
    return fmt::format("its features are of version {}, not {}", setup.feature_version,
                       kFeatureVersion);
  }
  if (setup.criterion != newest.criterion) {
    return fmt::format("its criterion is {}, the newest session's {}", name_of(setup.criterion),
                       name_of(newest.criterion));
  }
  if (setup.bits != newest.bits) {
    return fmt::format("its images have {} bits, the newest session's {}", setup.bits, newest.bits);
  }
  return {};
}

std::string why_no_rays(const SessionScatter& scatter) {
  if (scatter.frames >= kMinFrames) {
    return fmt::format("fewer than two rays have an edge that shows noise in {} frames or more",
                       kMinFrames);
  }
  return fmt::format("it has {} of the {} different frames needed", scatter.frames, kMinFrames);
}

CameraFacts facts_of(const Session& session) {
  std::map<std::string, std::string> settings;
  for (const auto& [name, value] : session.settings) {
    if (name.starts_with(kCameraPrefix)) settings[name.substr(kCameraPrefix.size())] = value;
  }
  return facts_of_image(std::move(settings), session.image_width, session.image_height);
}

struct Material {
  std::vector<SessionScatter> sessions;
  std::vector<TrainedNoise> noises;
  CameraFacts cameras;
  std::vector<SessionScatter> runs;
};

// Holds one session's frames at a time, and notes in `training` what it leaves out.
Material gather(const Store& store, std::span<const SessionSummary> summaries, Training& training) {
  Material material;
  SessionRuns runs;
  std::set<std::uint64_t> known_frames;
  for (const SessionSummary& summary : summaries) {
    const auto pass_over = [&](std::string reason) {
      training.passed_over.push_back({summary.id, std::move(reason)});
    };
    if (std::string reason = difference(summary.setup, summaries.back().setup); !reason.empty()) {
      pass_over(std::move(reason));
      continue;
    }
    const Session session = store.load_session(summary.id);
    SessionScatter scatter = scatter_of(session, summary.id);
    if (scatter.rays.size() < 2) {
      pass_over(why_no_rays(scatter));
      continue;
    }
    // The same frames may serve another plan, but would flatter a test on held-out sessions.
    const std::size_t before = known_frames.size();
    const std::uint64_t plan = std::hash<std::string>()(session.plan_text);
    for (const SessionFrame& frame : session.frames) known_frames.insert(frame.fingerprint ^ plan);
    if (2 * known_frames.size() < 2 * before + scatter.frames) {
      pass_over("its frames duplicate those of an earlier session");
      continue;
    }
    if (scatter.duplicate_frames > 0) {
      scatter.diagnostics.add("duplicate-frame", "duplicated frames left out: {} of {}",
                              scatter.duplicate_frames, summary.frames);
    }
    for (Diagnostic each : scatter.diagnostics) {
      each.subject = fmt::format("session {}", summary.id);
      each.text = fmt::format("{}: {}", each.subject, each.text);
      training.diagnostics.push_back(std::move(each));
    }
    training.rays += static_cast<int>(scatter.rays.size());
    runs.add(session, scatter);
    material.sessions.push_back(std::move(scatter));
    material.noises.push_back(noise_of(session));
    material.cameras.merge(facts_of(session));
  }
  material.runs = std::move(runs).finish();
  return material;
}

[[noreturn]] void refuse_too_little(const Store& store, const std::string& type, int sessions,
                                    const Training& training) {
  std::string passed_over;
  for (const auto& [id, reason] : training.passed_over) {
    passed_over += fmt::format(" Session {} was passed over: {}.", id, reason);
  }
  throw DataError(
      "{}: too little data for type '{}': it has {} usable of the {} sessions needed, with {} of "
      "the {} rays.{} Next, record {} or more further sessions of {} frames (at least {}), each "
      "of a still part with {} rays or more, at another place, focus or brightness.",
      store.name(), type, sessions, kMinSessions, training.rays, kMinRays, passed_over,
      std::max(1, kMinSessions - sessions), kAdvisedFrames, kMinFrames, kMinRays);
}

// A later kind must be clearly better: the earlier ones behave better on parts unlike these. Nor
// may it win by ignoring a scatter, such as a shake that only some sessions show.
const Validation& best_of(std::span<const Validation> candidates, Sessions sessions) {
  const auto shortfall_of = [&](const Validation& candidate) {
    return shortfall(fit_model(candidate.kind, sessions), sessions);
  };
  const Validation* best = &candidates.front();
  for (const Validation& candidate : candidates) {
    if (candidate.score < (1 - kTieShare) * best->score &&
        shortfall_of(candidate) <= std::max(kPoorShortfall, shortfall_of(*best))) {
      best = &candidate;
    }
  }
  return *best;
}

// Drift shows in full only over sessions that continue each other, so these count as one here.
void add_runs(std::span<const SessionScatter> joined, Model& model) {
  const auto runs = transformed(joined, [](const auto& run) { return &run; });
  model.observed = observed_in(runs);
  if (model.kind != kAnchoredModel) return;
  const FittedErrors errors = fit_frame_errors(runs);
  model.frame_errors = errors.each_frame;
  model.drift = errors.drift;
  model.longest_run = std::ranges::max(transformed(joined, &SessionScatter::frames));
}

}  // namespace

Training train(const Store& store, const std::string& type, std::string_view kind) {
  if (!kind.empty() && std::ranges::count(kModelKinds, kind) == 0) {
    throw SettingsError("there is no kind of model '{}', only {}", kind,
                        fmt::join(kModelKinds, ", "));
  }
  const std::vector<SessionSummary> summaries = sessions_of(store, type);
  Training training;
  const Material material = gather(store, summaries, training);
  const auto sessions =
      transformed(material.sessions, [](const auto& session) { return &session; });
  if (std::ssize(sessions) < kMinSessions || training.rays < kMinRays) {
    refuse_too_little(store, type, static_cast<int>(sessions.size()), training);
  }

  for (const std::string_view each : kModelKinds)
    training.candidates.push_back(validate(each, sessions));
  const Validation& chosen = kind.empty()
                                 ? best_of(training.candidates, sessions)
                                 : *std::ranges::find(training.candidates, kind, &Validation::kind);
  training.published = regress_published(sessions);
  training.model = fit_model(chosen.kind, sessions);
  training.model.setup = summaries.back().setup;
  // The miss is a logarithm, which understates a scatter several times the predicted one.
  const double unexplained = shortfall(training.model, sessions);
  training.model.error = std::max(chosen.error, unexplained);
  training.model.noise = noise_worth_keeping(material.noises);
  // A simpler kind that is asked for by name stays as simple as its name says.
  if (kind.empty() || kind == kAnchoredModel) add_runs(material.runs, training.model);
  training.model.cameras = material.cameras;
  if (unexplained > std::max(chosen.error, kPoorShortfall)) {
    training.diagnostics.add(
        "unexplained-scatter",
        "the elements scatter {:.1f} times as much as the {} model predicts, which it adds to u "
        "but {}; choose another kind, or give unlike set-ups types of their own",
        std::hypot(1, unexplained), chosen.kind,
        training.model.observed.empty() ? "not to u_repeat"
                                        : "to u_repeat only for the sessions' own characteristics");
  } else if (chosen.error > kPoorError) {
    training.diagnostics.add(
        "sessions-differ",
        "the sessions differ: the model misses those held out by {:.0f} %, which it adds to u; "
        "record more, or give unlike set-ups types of their own",
        100 * chosen.error);
  }
  return training;
}

}  // namespace sigmaray
