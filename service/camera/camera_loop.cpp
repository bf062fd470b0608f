#include "service/camera/camera_loop.h"

#include <fmt/core.h>

#include "acquisition/camera/frame_diagnostics.h"

namespace sigmaray {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;
using Milliseconds = std::chrono::duration<double, std::milli>;

constexpr auto kPoll = 50ms;
constexpr auto kSelfTriggered = 2s;  // the longest exposure and transfer on a software trigger
constexpr auto kPatience = 10s;
constexpr int kMaxDropsInARow = 8;  // so that a camera faster than fetching starves nothing

std::string report_of(const LiveNoise& outcome) {
  return outcome.noise ? outcome.noise->description : "not measured: " + outcome.failure;
}

}  // namespace

CameraLoop::CameraLoop(std::unique_ptr<Camera> camera, const CameraLoopOptions& options,
                       Station& station, std::function<void(const std::string&)> tell)
    : camera_(std::move(camera)),
      options_(options),
      station_(&station),
      tell_(std::move(tell)),
      budget_(options.min_trials),
      has_noise_(station.knows_noise()),
      wants_noise_(!has_noise_),
      thread_([this](const std::stop_token& stop) { run(stop); }) {}

void CameraLoop::keep_triggering(std::function<bool()> wanted) {
  const std::lock_guard lock(mutex_);
  wants_frames_ = std::move(wanted);
}

std::optional<double> CameraLoop::budget_ms(const CameraStatus& status) const {
  return options_.budget_ms ? options_.budget_ms : status.frame_period_ms;
}

void CameraLoop::run(const std::stop_token& stop) {
  const CameraStatus first = camera_->status();
  CameraStatus before = first;
  while (!stop.stop_requested()) {
    CameraStatus status = camera_->status();
    if (std::exchange(was_connected_, status.connected) != status.connected) {
      tell_(fmt::format("camera {} {}", status.id, status.connected ? "is back" : "is lost"));
      if (!status.connected) station_->report_failure(status.id, "the camera is lost");
      gatherer_.clear();
    }
    std::optional<CameraFrame> frame = fetch(status);
    if (!frame) continue;
    status = camera_->status();
    InputImage image = InputImage::owning(
        {fmt::format("{} frame {}", status.id, frame->number), std::move(frame->image),
         frame_diagnostics(first, before, status, options_.trigger)});
    image.camera = status.settings;
    before = status;
    if (gather_noise(image)) continue;
    image.diagnostics.merge(noise_diagnostics_);
    measure(std::move(image), frame->received, status);
  }
}

std::optional<CameraFrame> CameraLoop::fetch(const CameraStatus& status) {
  if (options_.trigger == Trigger::kSoftware) {
    std::unique_lock lock(mutex_);
    const std::function<bool()> wants_frames = wants_frames_;
    const bool asked = wants_noise_ || !askers_.empty();
    if (!asked) changed_.wait_for(lock, kPoll);
    lock.unlock();
    if (!asked && !(wants_frames && wants_frames())) return std::nullopt;
    // A late answer to an earlier trigger must not pass for this one's.
    while (camera_->next(0ms)) {
    }
    triggered_at_ = Clock::now();
    camera_->trigger();
    return camera_->next(kSelfTriggered);
  }
  std::optional<CameraFrame> frame = camera_->next(kPoll);
  // A triggered frame stands for a part, so only free-running ones give way to newer.
  const std::optional<double> budget = budget_ms(status);
  const bool may_drop = frame && budget && options_.trigger == Trigger::kFreeRun;
  for (int drops = 0; may_drop && drops < kMaxDropsInARow; ++drops) {
    if (Milliseconds(Clock::now() - frame->received).count() <= *budget) break;
    std::optional<CameraFrame> newer = camera_->next(0ms);
    if (!newer) break;
    frame = std::move(newer);
    const std::lock_guard lock(mutex_);
    ++dropped_;
  }
  return frame;
}

// Returns whether the frame served the noise alone.
bool CameraLoop::gather_noise(const InputImage& image) {
  if (const std::lock_guard lock(mutex_); !wants_noise_) return false;
  if (std::optional<LiveNoise> outcome = gatherer_.offer(image)) {
    if (outcome->noise) {
      // Unless they were asked for, each trigger may have brought another part.
      if (options_.trigger == Trigger::kHardware && !has_noise_) outcome->noise->frames.reset();
      station_->set_camera_noise(*outcome->noise);
      has_noise_ = true;
    } else {
      tell_("the camera's noise was " + report_of(*outcome));
    }
    noise_diagnostics_ = has_noise_ ? Diagnostics() : outcome->diagnostics();
    const std::lock_guard lock(mutex_);
    last_noise_ = std::move(outcome);
    wants_noise_ = false;
    changed_.notify_all();
  }
  if (options_.trigger == Trigger::kHardware) return false;
  station_->show(image);
  return true;
}

std::shared_ptr<CameraLoop::Asker> CameraLoop::take_asker(Clock::time_point received) {
  const std::lock_guard lock(mutex_);
  const Clock::time_point taken = options_.trigger == Trigger::kSoftware ? triggered_at_ : received;
  if (askers_.empty() || askers_.front()->not_before > taken) return nullptr;
  std::shared_ptr<Asker> asker = std::move(askers_.front());
  askers_.pop_front();
  return asker;
}

void CameraLoop::measure(InputImage image, Clock::time_point received, const CameraStatus& status) {
  const std::shared_ptr<Asker> asker = take_asker(received);
  if (asker) image = asker->conditions.added_to(std::move(image));
  const std::shared_ptr<const Inspector> inspector = station_->inspector(true);
  const bool unasked = !asker && options_.trigger != Trigger::kHardware;
  if (unasked && (!inspector || inspector->images_per_result() > 1)) return station_->show(image);

  const int planned = inspector ? inspector->plan().trials : 1;
  if (budget_.trials(planned) < planned) image.trials = budget_.trials(planned);
  try {
    Delivery delivery = station_->measure(image, received, options_.trigger == Trigger::kFreeRun);
    if (const auto budget = budget_ms(status)) budget_.note(delivery.elapsed_ms, *budget, planned);
    if (asker) asker->answer.set_value(std::move(delivery));
  } catch (const std::exception& error) {
    station_->report_failure(image.name, error.what());
    if (asker) asker->answer.set_exception(std::current_exception());
  }
}

Delivery CameraLoop::trigger(const Conditions& conditions) {
  const CameraStatus status = camera_->status();
  if (!status.connected) throw StateError("camera {} is lost", status.id);
  // The frame on its way in free run was exposed before the call.
  const Milliseconds lead(
      options_.trigger == Trigger::kFreeRun ? 2 * status.frame_period_ms.value_or(0) : 0);
  const auto asker = std::make_shared<Asker>(
      Clock::now() + std::chrono::duration_cast<Clock::duration>(lead), conditions);
  std::future<Delivery> answer = asker->answer.get_future();
  std::unique_lock lock(mutex_);
  askers_.push_back(asker);
  lock.unlock();
  changed_.notify_all();
  if (answer.wait_for(kPatience + lead) == std::future_status::ready) return answer.get();
  lock.lock();
  askers_.remove(asker);
  throw StateError("camera {} sent no frame within {} s", status.id, kPatience.count());
}

std::string CameraLoop::measure_noise() {
  std::unique_lock lock(mutex_);
  wants_noise_ = true;
  changed_.notify_all();
  if (!changed_.wait_for(lock, kPatience, [&] { return !wants_noise_; })) {
    throw StateError("the camera has not yet sent {} frames; the noise is taken once it has",
                     kLiveNoiseFrames);
  }
  if (!last_noise_->noise) throw StateError("the noise was {}", report_of(*last_noise_));
  return report_of(*last_noise_);
}

Json CameraLoop::status() const {
  const CameraStatus status = camera_->status();
  Json settings = Json::object();
  for (const auto& [name, value] : status.settings) settings.set(name, value);
  const std::lock_guard lock(mutex_);
  return with_diagnostics(Json::object({{"id", status.id},
                                        {"connected", status.connected},
                                        {"settings", settings},
                                        {"noise", wants_noise_  ? "being measured"
                                                  : last_noise_ ? report_of(*last_noise_)
                                                                : "as given"},
                                        {"budget_ms", budget_ms(status)},
                                        {"frames", status.frames},
                                        {"incomplete", status.incomplete},
                                        {"lost", status.lost},
                                        {"duplicates", status.duplicates},
                                        {"dropped", dropped_},
                                        {"reconnections", status.reconnections}}),
                          status.diagnostics);
}

}  // namespace sigmaray
