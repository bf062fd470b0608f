#include "service/log/result_log.h"

#include <utility>

#include "acquisition/files/image_file.h"
#include "core/error.h"
#include "core/transformed.h"
#include "service/log/log_format.h"

namespace sigmaray {
namespace {

constexpr std::size_t kMaxImageBytes = std::size_t{128} << 20;
constexpr std::size_t kMaxEntries = 1024;
constexpr std::size_t kEntriesPerSync = 16;

std::size_t image_bytes(const std::vector<InputImage>& inputs) {
  std::size_t bytes = 0;
  for (const InputImage& input : inputs) {
    if (!input.pixels) return 0;
    bytes += input.pixels->pixels.size() * sizeof(std::uint16_t);
  }
  return bytes;
}

}  // namespace

ResultLog::ResultLog(const LogOptions& options, std::function<void(const std::string&)> warn) try
    : images_(options.images),
      warn_(std::move(warn)),
      folder_(options.folder),
      thread_([this](const std::stop_token& stop) { run(stop); }) {
} catch (const DataError& error) {
  throw SettingsError("{}", error.what());
}

void ResultLog::add(std::shared_ptr<const Inspector> inspector, std::vector<InputImage> inputs,
                    std::string result_json, bool wait) {
  Entry entry{std::move(inspector), std::move(inputs), std::move(result_json),
              std::chrono::system_clock::now()};
  if (images_) entry.image_bytes = image_bytes(entry.inputs);
  std::unique_lock lock(mutex_);
  // Those who wait are bounded by their own number.
  if (!wait && queue_.size() >= kMaxEntries) {
    ++counters_.lost;
    return;
  }
  if (!wait && held_bytes_ > 0 && held_bytes_ + entry.image_bytes > kMaxImageBytes) {
    entry.image_bytes = 0;
  }
  if (entry.image_bytes == 0) {
    for (InputImage& input : entry.inputs) input = input.without_pixels();
  }
  held_bytes_ += entry.image_bytes;
  queue_.push_back(std::move(entry));
  const std::uint64_t ticket = ++queued_;
  changed_.notify_all();
  if (wait) changed_.wait(lock, [&] { return finished_ >= ticket; });
}

ResultLog::Counters ResultLog::counters() const {
  const std::lock_guard lock(mutex_);
  return counters_;
}

void ResultLog::run(const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  while (changed_.wait(lock, stop, [this] { return !queue_.empty(); })) {
    std::vector<Entry> batch;
    for (; !queue_.empty() && batch.size() < kEntriesPerSync; queue_.pop_front()) {
      batch.push_back(std::move(queue_.front()));
    }
    lock.unlock();
    const Counters counts = write(batch);
    lock.lock();
    counters_.written += counts.written;
    counters_.without_images += counts.without_images;
    counters_.lost += counts.lost;
    for (const Entry& entry : batch) held_bytes_ -= entry.image_bytes;
    finished_ += batch.size();
    changed_.notify_all();
  }
}

// An entry follows the files that it names, so that it never names a missing one.
ResultLog::Counters ResultLog::write(const std::vector<Entry>& batch) {
  Counters counts{.written = batch.size()};
  std::string trouble;
  try {
    std::string lines;
    const Inspector* stored = nullptr;
    std::string setup;
    for (const Entry& entry : batch) {
      if (std::exchange(stored, entry.inspector.get()) != entry.inspector.get()) {
        setup = folder_.store(kLogSetups, ".json", format_setup(*stored));
      }
      const std::vector<std::string> images = store_images(entry, trouble);
      if (images_ && images.empty()) ++counts.without_images;
      lines += format_entry(entry.time, setup, entry.inputs, images, entry.result_json);
    }
    folder_.append(lines);
  } catch (const std::exception& error) {
    trouble = fmt::format("the log is losing results: {}", error.what());
    counts = {.lost = batch.size()};
  }
  tell(trouble, counts.lost > 0);
  return counts;
}

std::vector<std::string> ResultLog::store_images(const Entry& entry, std::string& trouble) {
  if (entry.image_bytes == 0) {
    if (images_) trouble = "the log is losing images: they arrive faster than they can be written";
    return {};
  }
  try {
    return transformed(entry.inputs, [&](const InputImage& input) {
      return folder_.store(kLogImages, ".png", encode_png(input.image));
    });
  } catch (const std::exception& error) {
    trouble = fmt::format("the log is losing images: {}", error.what());
    return {};
  }
}

// Each kind of loss at most once a minute.
void ResultLog::tell(const std::string& trouble, bool of_results) {
  const auto now = std::chrono::steady_clock::now();
  auto& quiet_until = of_results ? results_quiet_until_ : images_quiet_until_;
  if (trouble.empty() || now < quiet_until || !warn_) return;
  quiet_until = now + std::chrono::minutes(1);
  warn_(trouble);
}

}  // namespace sigmaray
