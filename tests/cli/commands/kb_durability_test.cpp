// The commands when they are killed, the disk fills, or others use the knowledge base.
#include <fcntl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <functional>
#include <random>

#include "core/error.h"
#include "knowledgebase/storage/store.h"
#include "tests/cli/trained_kb.h"
#include "tests/knowledgebase/sessions.h"

namespace sigmaray::test {
namespace {

namespace fs = std::filesystem;
using nlohmann::json;

// The child process calls `prepare` before it becomes the program.
pid_t start(std::vector<std::string> arguments, const std::function<void()>& prepare) {
  arguments.insert(arguments.begin(), binary_dir() / "bin" / "sigmaray");
  std::vector<char*> argv;
  for (std::string& argument : arguments) argv.push_back(argument.data());
  argv.push_back(nullptr);
  const pid_t child = fork();
  if (child < 0) throw Error("cannot fork");
  if (child > 0) return child;
  const int program = open(argv[0], O_RDONLY);
  const int nowhere = open("/dev/null", O_WRONLY);
  dup2(nowhere, STDOUT_FILENO);
  dup2(nowhere, STDERR_FILENO);
  prepare();
  fexecve(program, argv.data(), environ);
  std::_Exit(127);
}

int status_of(pid_t child) {
  int status = 0;
  waitpid(child, &status, 0);
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

bool has_ended(pid_t child) {
  siginfo_t info{};
  waitid(P_PID, child, &info, WEXITED | WNOHANG | WNOWAIT);
  return info.si_pid != 0;
}

using KbDurability = TrainedKb;

// The random delay starts when the journal appears, so that the kills fall into the write.
TEST_F(KbDurability, KillingRecordOrTrainLosesNothing) {
  std::mt19937 random(1);
  const std::string whole = bytes_of(kb_);
  const json before = listed(kb_);
  for (int i = 0; i < 12; ++i) {
    const std::string file = dir_.write(fmt::format("{}.kb", i), whole);
    const pid_t child = start(i % 2 == 0 ? record(file) : train(file), [] {});
    while (!fs::exists(file + "-journal") && !has_ended(child)) usleep(20);
    usleep(random() % (1U << (i + 2)));
    kill(child, SIGKILL);
    EXPECT_THAT(status_of(child), testing::AnyOf(0, 128 + SIGKILL));
    json after = listed(file);
    for (const int session : {0, 1})
      EXPECT_EQ(after["sessions"][session], before["sessions"][session]);
    for (const json& session : after["sessions"]) EXPECT_EQ(session["frames"], 12);
    EXPECT_EQ(after["active_model"], after["models"].size());
    EXPECT_NO_THROW(Store(file, Store::Access::kWrite).verify());
  }
}

TEST_F(KbDurability, AFullDiskIsReportedAndLosesNothing) {
  Store(new_, Store::Access::kCreate).add_session(make_session(50, 40));
  dir_.write("export.kb", "an older export");
  const std::string before = bytes_of(kb_);
  const auto with_room = [](const Arguments& call, rlim_t bytes) {
    return status_of(start(call, [bytes] {
      const rlimit limit{bytes, bytes};
      setrlimit(RLIMIT_FSIZE, &limit);
      std::signal(SIGXFSZ, SIG_DFL);
    }));
  };
  EXPECT_EQ(with_room(train(kb_), 6000), 1);
  EXPECT_EQ(with_room(record(kb_), before.size()), 1);
  EXPECT_EQ(with_room({"kb", "import", new_, "--kb", kb_}, before.size()), 1);
  EXPECT_EQ(with_room({"kb", "export", export_, "--kb", kb_}, 6000), 1);
  succeed(measure(kb_));
  EXPECT_TRUE(bytes_of(kb_) == before);
  EXPECT_EQ(bytes_of(export_), "an older export");
}

TEST_F(KbDurability, ReadersRunBesideWriters) {
  const std::array writers{start(train(kb_), [] {}), start(record(kb_), [] {})};
  do {
    EXPECT_TRUE(succeed(measure(kb_)).lines().at(0)["model"].contains("version"));
    kb(kb_, {"export", export_, "--force"});
  } while (!std::ranges::all_of(writers, has_ended));
  for (const pid_t writer : writers) EXPECT_EQ(status_of(writer), 0);
  EXPECT_EQ(listed(kb_)["sessions"].size(), 3);
  EXPECT_EQ(listed(kb_)["active_model"], 2);
}

TEST_F(KbDurability, MeasuresWithAReadOnlyFileInAReadOnlyFolder) {
  const auto without_privilege = [] {
    constexpr uid_t kNobody = 65534;
    if (geteuid() == 0) std::ignore = setuid(kNobody);  // root may write anything
  };
  fs::permissions(kb_, fs::perms{0444});
  fs::permissions(dir_.path(), fs::perms{0555});
  EXPECT_EQ(status_of(start(measure(kb_), without_privilege)), 0);
  EXPECT_EQ(status_of(start({"kb", "list", "--kb", kb_}, without_privilege)), 0);
  EXPECT_EQ(status_of(start({"kb", "activate", "none", "--kb", kb_}, without_privilege)), 2);
  fs::permissions(dir_.path(), fs::perms::owner_all);
}

}  // namespace
}  // namespace sigmaray::test
