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

// Whether the common motion steps at the seam as it does elsewhere, and alike before and after.
bool is_seamless(const Session& both, std::size_t seam, const SessionScatter& scatter) {
  constexpr double kMaxStep = 4;    // standard deviations; chance seldom parts a seam at that
  constexpr double kMaxUnrest = 4;  // in variance; a convention for a rig that shakes otherwise
  std::vector<RayTrack> tracks = scatter.tracks;
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    tracks[i].offsets_px = transformed(both.frames, [&](const SessionFrame& frame) {
      const std::optional<Observation>& seen = frame.observations[scatter.rays[i].index];
      return seen ? seen->offset_px : NAN;
    });
  }
  const std::vector<MotionVector> common = Motion(tracks, {}).common;
  const auto mean_square_step = [&](std::size_t first, std::size_t end) {
    MotionVector sum{};
    for (std::size_t frame = first + 1; frame < end; ++frame)
      sum += (common[frame] - common[frame - 1]).cwiseAbs2();
    return MotionVector(sum / static_cast<double>(end - first - 1));
  };
  const MotionVector before = mean_square_step(0, seam);
  const MotionVector after = mean_square_step(seam, common.size());
  return std::max(before.sum(), after.sum()) <= kMaxUnrest * std::min(before.sum(), after.sum()) &&
         (mean_square_step(seam - 1, seam + 1) - square(kMaxStep) * (before + after) / 2)
                 .maxCoeff() <= 0;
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
  return is_seamless(both, last_.frames.size(), scatter);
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
