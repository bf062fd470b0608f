#include "knowledgebase/scatter/session_runs.h"

#include <algorithm>
#include <cmath>

#include "core/statistics.h"
#include "core/transformed.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMaxRunObservations = 1'000'000;  // about 200 MB

// A change of focus or light by the user is no drift. 5 % is a convention: more than a lamp
// wanders, and less than sessions differ that are meant to.
bool look_alike(const SessionScatter& one, const SessionScatter& other) {
  constexpr double kMaxChange = 0.05;
  return std::ranges::all_of(std::array{Feature::kBlur, Feature::kKSp}, [&](Feature feature) {
    const auto of = [&](const RayScatter& ray) { return ray.mean[feature]; };
    const double usual = median(transformed(one.rays, of));
    return std::abs(median(transformed(other.rays, of)) - usual) <= kMaxChange * usual;
  });
}

// Both are of one plan, whose rays may have been laid elsewhere on a located part.
void append_frames(const Session& next, Session& run) {
  const std::size_t before = run.frames.size();
  for (SessionFrame frame : next.frames) {
    for (std::size_t i = 0; i < run.rays.size(); ++i) {
      if (auto& seen = frame.observations[i]) {
        seen->offset_px +=
            dot(next.rays[i].origin_px - run.rays[i].origin_px, run.rays[i].direction);
      }
    }
    run.frames.push_back(std::move(frame));
  }
  for (const auto& [key, series] : next.values) {
    ValueSeries& joined =
        run.values.try_emplace(key, ValueSeries{series.predicted, series.point_u_px}).first->second;
    const double share = 1.0 * next.frames.size() / run.frames.size();
    joined.predicted += share * (series.predicted - joined.predicted);
    joined.point_u_px += share * (series.point_u_px - joined.point_u_px);
    joined.values.resize(before, NAN);
    joined.values.insert(joined.values.end(), series.values.begin(), series.values.end());
  }
}

}  // namespace

bool SessionRuns::is_continued_by(const Session& next, const SessionScatter& scatter) const {
  if (!run_ || next.plan_text != last_.plan_text || next.rays.size() != last_.rays.size() ||
      (run_->frames.size() + next.frames.size()) * next.rays.size() > kMaxRunObservations ||
      !look_alike(runs_.back(), scatter)) {
    return false;
  }
  Session both = last_;
  append_frames(next, both);
  return std::ranges::count(scatter_of(both, 0).steps, runs_.back().frames) == 0;
}

void SessionRuns::close() {
  if (run_ && run_->frames.size() > last_.frames.size()) runs_.back() = scatter_of(*run_, 0);
}

void SessionRuns::add(const Session& session, const SessionScatter& scatter) {
  if (run_ && is_continued_by(session, scatter)) {
    append_frames(session, *run_);
    runs_.back() = scatter;
  } else {
    close();
    run_ = session;
    runs_.push_back(scatter);
  }
  last_ = session;
}

std::vector<SessionScatter> SessionRuns::finish() && {
  close();
  return std::move(runs_);
}

}  // namespace sigmaray
