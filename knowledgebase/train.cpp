#include "knowledgebase/train.h"

#include <fmt/format.h>

#include <set>
#include <span>
#include <utility>

#include "core/error.h"
#include "knowledgebase/model_fit.h"
#include "knowledgebase/scatter.h"

namespace sigmaray {
namespace {

constexpr int kAdvisedFrames = 50;  // a standard deviation is then good to 10 %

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
  if (scatter.frames >= kLeastFrames) {
    return fmt::format("no ray has an edge that shows noise in {} frames or more", kLeastFrames);
  }
  return fmt::format("it has {} of the {} different frames needed", scatter.frames, kLeastFrames);
}

// Holds one session's frames at a time, and notes in `training` what it leaves out.
std::vector<SessionScatter> gather(const Store& store, std::span<const SessionSummary> sessions,
                                   Training& training) {
  std::vector<SessionScatter> usable;
  for (const SessionSummary& session : sessions) {
    if (std::string reason = difference(session.setup, sessions.back().setup); !reason.empty()) {
      training.passed_over.push_back({session.id, std::move(reason)});
      continue;
    }
    SessionScatter scatter = scatter_of(store.load_session(session.id), session.id);
    if (scatter.rays.empty()) {
      training.passed_over.push_back({session.id, why_no_rays(scatter)});
      continue;
    }
    if (scatter.duplicate_frames > 0) {
      training.warnings.push_back(fmt::format("session {}: duplicated frames left out: {} of {}",
                                              session.id, scatter.duplicate_frames,
                                              session.frames));
    }
    training.rays += static_cast<int>(scatter.rays.size());
    usable.push_back(std::move(scatter));
  }
  return usable;
}

[[noreturn]] void refuse_too_little(const Store& store, const std::string& type,
                                    const Training& training) {
  std::string passed_over;
  for (const auto& [id, reason] : training.passed_over) {
    passed_over += fmt::format(" Session {} was passed over: {}.", id, reason);
  }
  throw DataError(
      "{}: too little data for type '{}': {} of the {} usable rays needed.{} Next, record {} "
      "frames "
      "(at least {}) of a still part with {} rays or more.",
      store.name(), type, training.rays, kLeastRays, passed_over, kAdvisedFrames, kLeastFrames,
      kLeastRays);
}

}  // namespace

Training train(Store& store, const std::string& type) {
  const std::vector<SessionSummary> sessions = sessions_of(store, type);
  Training training;
  const std::vector<SessionScatter> scatter = gather(store, sessions, training);
  if (training.rays < kLeastRays) refuse_too_little(store, type, training);

  PublishedFit fit = fit_published(scatter);
  if (fit.model.terms.empty()) {
    training.warnings.emplace_back(
        "no feature correlates with the scatter, so the model gives the mean scatter and suits "
        "only "
        "edges like these; next, record parts or lighting of other contrast and focus");
  }
  fit.model.setup = sessions.back().setup;
  training.features = std::move(fit.features);
  training.model = store.add_model(fit.model);
  return training;
}

}  // namespace sigmaray
