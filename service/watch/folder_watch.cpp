#include "service/watch/folder_watch.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <fstream>
#include <map>
#include <mutex>
#include <set>
#include <thread>
#include <tuple>
#include <utility>

#include "core/error.h"
#include "core/files.h"
#include "core/fingerprint.h"
#include "service/system/system_calls.h"
#include "service/watch/folder_scan.h"
#include "service/watch/watch_ledger.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;
using Clock = std::chrono::steady_clock;

// As multiples of the time to settle.
constexpr int kRetry = 2;
constexpr int kHoldUp = 8;    // an unfinished file keeps its place in the order for so long
constexpr int kRecheck = 12;  // longer than the 2 s in which the coarsest file times count

constexpr std::size_t kMaxUnwritten = 64;  // results held in memory while the disk is full

struct Page {
  std::uint64_t pixels = 0;  // their fingerprint; 0 for a page that cannot be decoded
  std::string line;
};

// A file that has no result yet.
struct Candidate {
  FileStamp stamp;
  std::string key;  // orders the files of one time
  Clock::time_point since;
  Clock::time_point next_try;
  bool unfinished = false;
  std::vector<Page> pages;  // measured so far
  std::string result;       // complete, but not yet written
  std::uint64_t checksum = 0;
};

// Ends each line of a result, and ties it to one content of the file.
std::string source_member(const Candidate& file) {
  return fmt::format(R"("source":{{"bytes":{},"modified_ns":{},"checksum":"{:016x}"}}}})",
                     file.stamp.bytes, file.stamp.modified_ns, file.checksum) +
         "\n";
}

std::string result_text(const Candidate& file) {
  std::string text;
  for (const Page& page : file.pages) {
    text += page.line.substr(0, page.line.rfind('}')) + "," + source_member(file);
  }
  return text;
}

bool file_ends_with(const fs::path& file, const std::string& end) {
  if (!stamp_of(file)) return false;
  std::ifstream stream(file, std::ios::binary);
  std::string found(end.size(), '\0');
  stream.seekg(-std::ssize(end), std::ios::end).read(found.data(), std::ssize(end));
  return found == end;
}

std::optional<Frame> try_to_load(const ImageRef& page, std::string& cause) {
  try {
    return load_frame(page);
  } catch (const DataError& error) {
    cause = error.what();
    return {};
  }
}

WatchOptions checked(WatchOptions options) {
  std::error_code error;
  if (const fs::directory_iterator entries(options.folder, error); error) {
    throw SettingsError("{}: cannot be watched: {}", options.folder.string(), error.message());
  }
  if (options.results.empty()) options.results = options.folder;
  fs::create_directories(options.results, error);
  if (error) {
    throw SettingsError("{}: cannot hold results: {}", options.results.string(), error.message());
  }
  return options;
}

}  // namespace

class FolderWatch::Implementation {
 public:
  Implementation(const WatchOptions& options, Handlers handlers)
      : options_(checked(options)),
        handlers_(std::move(handlers)),
        ledger_(options_.results),
        scan_(options_.folder),
        thread_([this](const std::stop_token& stop) { run(stop); }) {}

  std::uint64_t waiting() const { return waiting_; }

 private:
  enum class Step { kDone, kWait, kPass };  // kPass lets later files go first

  fs::path result_file(const std::string& name) const {
    return options_.results / (name + ".json");
  }

  // A lasting fault is told once, and again only after a quiet minute.
  void warn(const std::string& text) {
    const auto now = Clock::now();
    std::erase_if(told_,
                  [&](const auto& each) { return now - each.second > std::chrono::minutes(1); });
    if (told_.insert_or_assign(text, now).second && handlers_.warn) handlers_.warn(text);
  }

  void run(const std::stop_token& stop) {
    std::mutex mutex;
    std::condition_variable_any never;
    std::unique_lock lock(mutex);
    while (!stop.stop_requested()) {
      Clock::duration rest = options_.poll;
      try {
        poll_once();
        if (work(stop)) rest = {};
        save_ledger();
      } catch (const std::exception& error) {
        warn(fmt::format("the watch on {} waits: {}", options_.folder.string(), error.what()));
        rest = kRetry * options_.settle;
      }
      waiting_ = candidates_.size();
      never.wait_for(lock, stop, rest, [] { return false; });
    }
  }

  // Without the ledger, a restart still knows the files by their results.
  void save_ledger() {
    if (Clock::now() < next_save_) return;
    try {
      ledger_.save();
    } catch (const DataError& error) {
      warn(error.what());
      next_save_ = Clock::now() + kRecheck * options_.settle;
    }
  }

  void poll_once() {
    if (scan_.poll([this](const auto& name, const auto& stamp) { notice(name, stamp); })) {
      ledger_.tidy(scan_.names());
    }
    while (!rechecks_.empty() && rechecks_.begin()->first <= Clock::now()) {
      const std::string name = rechecks_.extract(rechecks_.begin()).value().second;
      if (const auto stamp = stamp_of(options_.folder / name)) notice(name, *stamp, true);
    }
    waiting_ = candidates_.size();
  }

  void notice(const std::string& name, const FileStamp& stamp, bool recheck = false) {
    if (const auto* known = ledger_.find(name)) {
      if (known->stamp == stamp && known->checksum != 0 && !recheck) return;
      if (known->stamp.may_be(stamp)) {
        const std::uint64_t checksum = content_of(options_.folder / name).checksum;
        if (checksum == known->checksum && known->stamp != stamp) {
          ledger_.add(name, {stamp, checksum});
        }
        if (checksum == known->checksum || checksum == 0) return;
      }
      ledger_.forget(name);
    }
    const auto [place, is_new] = candidates_.try_emplace(name);
    Candidate& file = place->second;
    if (!is_new && file.stamp == stamp) return;
    const auto now = Clock::now();
    file = {stamp, natural_key(name), now, now + options_.settle};
    if (adopt_or_remove_result(name, file)) candidates_.erase(place);
  }

  // A result may be this file's, from a run that was killed before it could note it.
  bool adopt_or_remove_result(const std::string& name, Candidate& file) {
    const fs::path result = result_file(name);
    if (!stamp_of(result)) return false;
    file.checksum = content_of(options_.folder / name).checksum;
    if (file_ends_with(result, source_member(file))) {
      ledger_.add(name, {file.stamp, file.checksum});
      return true;
    }
    std::error_code error;
    fs::remove(result, error);
    if (error) warn(fmt::format("{}: is stale, but stays: {}", result.string(), error.message()));
    return false;
  }

  // Goes through the files in the order in which they were written. True if it ran out of time.
  bool work(const std::stop_token& stop) {
    std::vector<decltype(candidates_)::iterator> order;
    std::size_t unwritten = 0;
    for (auto each = candidates_.begin(); each != candidates_.end(); ++each) {
      order.push_back(each);
      if (!each->second.result.empty()) ++unwritten;
    }
    std::ranges::stable_sort(order, {}, [](const auto& each) {
      return std::tie(each->second.stamp.modified_ns, each->second.key);
    });
    const auto end = Clock::now() + options_.settle;
    bool advanced = false;
    for (const auto& each : order) {
      if (stop.stop_requested() || (advanced && Clock::now() > end)) return true;
      auto& [name, file] = *each;
      const bool is_measured = !file.result.empty();
      if (!is_measured && unwritten >= kMaxUnwritten) continue;
      const Step step = Clock::now() < file.next_try ? place_of(file) : attempt(name, file);
      if (step == Step::kWait) break;
      if (step == Step::kDone) {
        candidates_.erase(each);
        waiting_ = candidates_.size();
        advanced = true;
      } else if (!is_measured && !file.result.empty()) {
        ++unwritten;
      }
    }
    return false;
  }

  Step place_of(const Candidate& file) const {
    const bool is_late = file.unfinished && Clock::now() - file.since > kHoldUp * options_.settle;
    return is_late || !file.result.empty() ? Step::kPass : Step::kWait;
  }

  bool is_unchanged(const std::string& name, const Candidate& file) const {
    return stamp_of(options_.folder / name) == file.stamp;
  }

  Step attempt(const std::string& name, Candidate& file) {
    const auto stamp = stamp_of(options_.folder / name);
    if (!stamp) return Step::kDone;  // if it returns, it is noticed again
    if (*stamp != file.stamp) {
      const auto now = Clock::now();
      file = {*stamp, file.key, now, now + options_.settle};
      return Step::kPass;
    }
    if (file.result.empty()) measure(name, file);
    if (!file.result.empty() && is_unchanged(name, file) && deliver(name, file)) return Step::kDone;
    file.next_try = Clock::now() + kRetry * options_.settle;
    return place_of(file);
  }

  // Leaves the result empty unless the file is finished, or has had its time.
  void measure(const std::string& name, Candidate& file) {
    const fs::path path = options_.folder / name;
    const bool is_overdue = Clock::now() - file.since >= options_.patience;
    if (is_open_for_writing(path)) {
      if (is_overdue) warn(path.string() + ": is still open for writing, so it waits");
      file.unfinished = true;
      return;
    }
    const FileContent content = content_of(path);
    file.checksum = content.checksum;
    const std::vector<ImageRef> pages = list_images({path}).images;
    std::string cause;
    std::optional<Frame> frame;
    // Backwards, which finds a missing end at once and leaves the first page in hand.
    for (auto page = pages.rbegin(); page != pages.rend() && cause.empty(); ++page) {
      frame = try_to_load(*page, cause);
    }
    file.unfinished = !cause.empty();
    if ((file.unfinished || content.blank) && !is_overdue) return;

    for (std::size_t i = file.pages.size(); i < pages.size(); ++i) {
      if (i > 0 || !frame) frame = try_to_load(pages[i], cause);
      if (!is_unchanged(name, file)) return;
      const std::uint64_t pixels = frame ? fingerprint(frame->image.view()) : 0;
      if (name == last_name_ && pages.size() > last_pages_.size() && i < last_pages_.size() &&
          frame && last_pages_[i].pixels == pixels) {
        file.pages.push_back(last_pages_[i]);  // the file has only gained pages
        continue;
      }
      if (i == 0 && handlers_.begin) handlers_.begin(pages.size());
      if (frame && content.blank) {
        frame->diagnostics.add(
            "file-incomplete",
            "the file has a stretch of zeros; unless the scene is black there, it is incomplete");
      }
      file.pages.push_back(
          {pixels, frame ? handlers_.measure(*frame) : handlers_.unreadable(pages[i].name, cause)});
    }
    file.result = result_text(file);
    last_name_ = name;
    last_pages_ = std::exchange(file.pages, {});
    std::erase_if(last_pages_, [](const Page& page) { return page.pixels == 0; });
  }

  bool deliver(const std::string& name, const Candidate& file) {
    try {
      std::error_code ignored;
      fs::create_directory(options_.results, ignored);
      write_file_atomically(result_file(name), file.result);
    } catch (const DataError& error) {
      warn(fmt::format("{}; the result is kept until it can be", error.what()));
      return false;
    }
    sync_folder(options_.results);
    ledger_.add(name, {file.stamp, file.checksum});
    save_ledger();
    scan_.favour(name);
    rechecks_.emplace(Clock::now() + kRecheck * options_.settle, name);
    return true;
  }

  WatchOptions options_;
  Handlers handlers_;
  WatchLedger ledger_;
  Clock::time_point next_save_;
  FolderScan scan_;
  std::map<std::string, Candidate> candidates_;
  // Files to read once more: one overwritten within a tick of a coarse clock keeps its stamp.
  std::set<std::pair<Clock::time_point, std::string>> rechecks_;
  std::string last_name_;
  std::vector<Page> last_pages_;
  std::map<std::string, Clock::time_point> told_;
  std::atomic<std::uint64_t> waiting_ = 0;
  std::jthread thread_;
};

FolderWatch::FolderWatch(const WatchOptions& options, Handlers handlers)
    : implementation_(std::make_unique<Implementation>(options, std::move(handlers))) {}

FolderWatch::~FolderWatch() = default;

std::uint64_t FolderWatch::waiting() const { return implementation_->waiting(); }

}  // namespace sigmaray
