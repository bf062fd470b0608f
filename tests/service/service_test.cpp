#include "service/service.h"

#include <gmock/gmock.h>

#include <mutex>
#include <nlohmann/json.hpp>
#include <thread>

#include "acquisition/files/image_file.h"
#include "acquisition/simulator/simulator.h"
#include "core/files.h"
#include "report/measurement/result_json.h"
#include "tests/service/tiff_pages.h"
#include "tests/support/files.h"
#include "tests/support/http_client.h"

namespace sigmaray::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

constexpr const char* kPlan = R"(
trials = 4000
thermal = {alpha_per_k = 1e-4}
element = [{name = "c", kind = "circle", center = [60, 60], radius = 40, rays = 50, search = 8}]
characteristic = [{name = "d", kind = "diameter", of = "c"}, {name = "x", kind = "x", of = "c"}])";

Image disc(int index, double radius = 40) {
  return Simulator({120, 120, 200, 1.2, {{{60.2, 60.1}, radius, -150}}}, {.shake_px = 0.03})
      .frame(index);
}

json characteristics_of(const Image& image) {
  ThreadPool pool;
  return json::parse(format_json(
      Inspector(parse_plan(kPlan, ""), {}, pool).measure(image.view(), "")))["characteristics"];
}

json next_result(WebSocketClient& listener) {
  return json::parse(listener.receive(TcpClient::kPatienceMs).value_or("{}"));
}

// On a hardware trigger, which the test fires.
class ScriptedCamera : public Camera {
 public:
  void fire(std::uint64_t lost_before) {
    const std::lock_guard lock(mutex_);
    status_.lost += lost_before;
    ++waiting_;
  }
  void unplug() {
    const std::lock_guard lock(mutex_);
    status_.connected = false;
  }

  std::optional<CameraFrame> next(std::chrono::milliseconds timeout) override {
    std::this_thread::sleep_for(timeout);
    const std::lock_guard lock(mutex_);
    if (waiting_ == 0) return std::nullopt;
    --waiting_;
    ++status_.frames;
    return CameraFrame{disc(0), status_.frames, std::chrono::steady_clock::now()};
  }
  void trigger() override {}
  CameraStatus status() const override {
    const std::lock_guard lock(mutex_);
    return status_;
  }

 private:
  mutable std::mutex mutex_;
  CameraStatus status_{.id = "scripted", .connected = true};
  int waiting_ = 0;
};

class Serving : public testing::Test {
 protected:
  void start(std::unique_ptr<Camera> camera = nullptr, CameraLoopOptions live = {},
             const std::string& plan = kPlan) {
    ServiceOptions options{.kb = folder / "kb",
                           .threads = 2,
                           .server = {.port = 0},
                           .live = live,
                           .tell = [](const std::string&) {}};
    if (!plan.empty()) options.plan = parse_plan(plan, "plan");
    options.watch = watch;
    service.emplace(std::move(options), std::move(camera));
  }
  // Shows one of the demo part's small holes.
  void start_sim(CameraLoopOptions live) {
    std::string plan = kPlan;
    plan.replace(plan.find("radius = 40"), 11, "radius = 50");
    start(open_camera("sim:1", {.region = Region{160, 700, 120, 120}, .trigger = live.trigger}),
          live, plan);
  }
  json call(std::string_view method, std::string_view target, std::string_view body = {},
            int status = 200) {
    const Reply reply = http(service->port(), method, target, body);
    EXPECT_EQ(reply.status, status) << target << reply.body;
    return json::parse(reply.body, nullptr, false);
  }
  json post(const Image& image, const std::string& query = "") {
    return call("POST", "/v1/measure" + query, encode_png(image.view()));
  }

  TempDir folder;
  std::optional<WatchOptions> watch;
  std::optional<Service> service;
};

TEST_F(Serving, SaysThatAStillScenesResultsDrift) {
  start();
  json result;
  for (int i = 0; i < 100; ++i) {
    if (i == 40) {
      EXPECT_EQ(call("GET", "/v1/health")["drifting"], false);
    }
    result = post(Simulator({120, 120, 200, 1.2, {{{60 + 0.001 * i, 60.1}, 40, -150}}}).frame(i));
  }
  EXPECT_EQ(result["diagnostics"].at(0)["code"], "results-drift");
  EXPECT_EQ(result["diagnostics"].at(0)["subject"], "x");
  EXPECT_EQ(call("GET", "/v1/health")["drifting"], true);
  EXPECT_THAT(call("GET", "/v1/status")["drift"].dump(), HasSubstr("has drifted"));
  post(disc(0, 41));
  EXPECT_EQ(call("GET", "/v1/health")["drifting"], false);
}

TEST_F(Serving, EightClientsGetRightAnswersBeforeAndAfterMalformedRequests) {
  start();
  const auto crowd = [&] {
    std::vector<std::jthread> clients(8);
    for (int i = 0; i < 8; ++i) {
      clients[i] = std::jthread([this, i] {
        for (int round = 0; round < 3; ++round) {
          const Image image = disc(round, 37 + i * 0.7);
          EXPECT_EQ(post(image)["characteristics"], characteristics_of(image));
        }
      });
    }
  };
  WebSocketClient listener(service->port());
  crowd();
  for (int number = 1; number <= 24; ++number) EXPECT_EQ(next_result(listener)["number"], number);
  EXPECT_THAT(raw_exchange(service->port(), "\x01\x02 nonsense\r\n\r\n"), HasSubstr(" 400 "));
  EXPECT_THAT(call("POST", "/v1/measure", encode_png(disc(0).view()).substr(0, 900), 422)["error"],
              HasSubstr("posted image"));
  EXPECT_THAT(call("POST", "/v1/measure?stage_x=1", "x", 400)["error"], HasSubstr("stage_y"));
  EXPECT_THAT(call("PUT", "/v1/conditions", R"({"temprature": 3})", 400)["error"],
              HasSubstr("temperature_c"));
  EXPECT_THAT(call("PUT", "/v1/plan", "radius = ", 400)["error"], HasSubstr("line 1"));
  call("POST", "/v1/measure", "", 400);
  call("GET", "/v1/measure", "", 405);
  call("GET", "/../../etc/passwd", "", 404);
  call("POST", "/v1/trigger", "", 409);
  crowd();
  EXPECT_EQ(call("GET", "/v1/status")["latency_ms"]["count"], 48);
}

TEST_F(Serving, TakesAPlanAndConditionsAndStreamsResults) {
  start(nullptr, {}, "");
  call("POST", "/v1/measure", encode_png(disc(0).view()), 409);
  call("PUT", "/v1/plan", kPlan);
  WebSocketClient listener(service->port());
  const json cold = post(disc(0));
  EXPECT_EQ(next_result(listener), cold);
  EXPECT_EQ(call("GET", "/v1/result"), cold);
  const auto value = [](const json& result, int i) {
    return result["characteristics"][i]["value"].get<double>();
  };
  call("PUT", "/v1/conditions", R"({"temperature_c": 30})");
  EXPECT_NEAR(value(post(disc(0)), 0), value(cold, 0) / 1.001, 1e-9);
  EXPECT_NEAR(value(post(disc(0), "?temperature_c=20&stage_x=500&stage_y=0"), 1),
              value(cold, 1) + 500, 1e-9);
}

TEST_F(Serving, TheLastResultNeverPassesForAnImageThatFailed) {
  start();
  post(disc(0));
  call("POST", "/v1/measure?name=next.png", "no image", 422);
  EXPECT_THAT(call("GET", "/v1/result", "", 404)["error"], HasSubstr("next.png"));
  EXPECT_THAT(call("GET", "/v1/status")["failure"], HasSubstr("next.png"));
  post(disc(1));
  EXPECT_EQ(call("GET", "/v1/result")["number"], 2);
}

TEST_F(Serving, TellsOfAMissedTriggerAndALostCamera) {
  auto owned = std::make_unique<ScriptedCamera>();
  ScriptedCamera& camera = *owned;
  start(std::move(owned), {.trigger = Trigger::kHardware});
  WebSocketClient listener(service->port());
  for (const int lost : {0, 1, 0}) {
    camera.fire(lost);
    const std::string warnings = next_result(listener).at("warnings").dump();
    EXPECT_EQ(warnings.find("may be missing") != std::string::npos, lost > 0) << warnings;
  }
  camera.unplug();
  EXPECT_EQ(next_result(listener)["error"], "the camera is lost");
  EXPECT_THAT(call("GET", "/v1/result", "", 404)["error"], HasSubstr("lost"));
  EXPECT_EQ(call("GET", "/v1/status")["camera"]["connected"], false);
  call("GET", "/v1/health", "", 503);
}

TEST_F(Serving, AnUnreadableViewFailsItsPartAndNoOther) {
  using namespace std::chrono_literals;
  watch = {.folder = folder / "in", .poll = 2ms, .settle = 5ms, .patience = 0ms};
  std::filesystem::create_directory(watch->folder);
  start(nullptr, {}, R"(
view = [{name = "a", stage = [0, 0]}, {name = "b", stage = [500, 0]}]
element = [{name = "a", view = "a", kind = "circle", center = [60, 60], radius = 40, search = 8},
           {name = "b", view = "b", kind = "circle", center = [60, 60], radius = 40, search = 8}]
characteristic = [{name = "a", kind = "radius", of = "a"}, {name = "b", kind = "radius", of = "b"}])");
  WebSocketClient listener(service->port());
  const auto save = [&](const char* name, std::string_view bytes) {
    write_file_atomically(watch->folder / name, bytes);
  };
  const auto expect_part = [&] {
    const json radii = next_result(listener).at("characteristics");
    EXPECT_NEAR(radii.at(0).at("value").get<double>(), 38, 0.1);
    EXPECT_NEAR(radii.at(1).at("value").get<double>(), 42, 0.1);
  };
  const std::string a = encode_png(disc(0, 38).view());
  const std::string b = encode_png(disc(0, 42).view());
  save("1a.png", "no image");
  EXPECT_TRUE(next_result(listener).contains("error"));
  save("1b.png", b);
  save("2a.png", a);
  save("2b.png", b);
  EXPECT_THAT(next_result(listener).at("error"), HasSubstr("1a.png could not be read"));
  expect_part();

  // It cannot be told how many views a damaged file held.
  save("3.tif", "no image");
  EXPECT_TRUE(next_result(listener).contains("error"));
  save("4.tif", tiff_of({disc(0, 38), disc(0, 42)}));
  expect_part();
}

TEST_F(Serving, RecordsTrainsAndSwitchesModelWithoutARestart) {
  start();
  call("POST", "/v1/train", "", 409);
  for (const int session : {1, 2}) {
    call("POST", "/v1/recording?frames=20", "", 202);
    for (int frame = 0; frame < 20; ++frame) post(disc(100 * session + frame));
    EXPECT_EQ(call("GET", "/v1/recording")["session"], session);
  }
  EXPECT_EQ(call("POST", "/v1/train", R"({"activate": false})")["kind"], "anchored");
  EXPECT_EQ(post(disc(0))["model"]["kind"], "grey-noise");
  call("PUT", "/v1/model?version=candidate");
  const json trained = post(disc(0));
  EXPECT_EQ(trained["model"]["version"], 1);
  EXPECT_NEAR(trained["characteristics"][1]["u_repeat"].get<double>(), 0.03, 0.008);
  call("PUT", "/v1/model?version=7", "", 400);
  call("PUT", "/v1/model?version=none");
  EXPECT_EQ(post(disc(0))["characteristics"], characteristics_of(disc(0)));
}

TEST_F(Serving, MeasuresOnASoftwareTriggerWithTheCamerasNoise) {
  start_sim({.trigger = Trigger::kSoftware});
  const json result = call("POST", "/v1/trigger");
  EXPECT_EQ(result["number"], 1);
  EXPECT_EQ(result["noise"]["source"], "noise-frames");
  EXPECT_FALSE(result["camera"].empty());
  EXPECT_NEAR(result["characteristics"][0]["value"].get<double>(), 100, 0.1);
  EXPECT_THAT(call("POST", "/v1/noise")["noise"], HasSubstr("10 frames"));
}

TEST_F(Serving, UnderPressureRunsFewerTrialsAndSaysSo) {
  start_sim({.budget_ms = 0.1, .min_trials = 3000});
  json result;
  for (int i = 0; i < 4; ++i) result = call("POST", "/v1/trigger");
  EXPECT_EQ(result["trials"], 3000);
  EXPECT_THAT(result["warnings"].dump(), HasSubstr("frame budget"));
  EXPECT_GT(call("GET", "/v1/status")["with_fewer_trials"], 0);
}

TEST_F(Serving, ASnapshotHoldsAFramesPixelsAndTheEdgesThatWereMeasured) {
  start();
  Image deep = disc(0);
  deep.levels = {.white = 65535};
  for (std::uint16_t& pixel : deep.pixels) pixel *= 257;
  const std::string body =
      http(service->port(), "POST", "/v1/snapshot?element=c&ray=7", encode_png(deep.view())).body;
  const json head = json::parse(body.substr(0, body.find('\n')));
  const std::string grey = body.substr(body.find('\n') + 1);
  EXPECT_EQ(std::vector<unsigned char>(grey.begin(), grey.end()), [] {
    const Image image = disc(0);
    return std::vector<unsigned char>(image.pixels.begin(), image.pixels.end());
  }());
  const json& at = head["rays"][0][7]["at"];
  EXPECT_NEAR(std::hypot(at[0].get<double>() - 60, at[1].get<double>() - 60),
              40 + head["ray"]["edge_px"].get<double>(), 1e-9);
  EXPECT_LT(head["ray"]["window_px"][0], head["ray"]["edge_px"]);
  EXPECT_GT(head["ray"]["window_px"][1], head["ray"]["edge_px"]);
  EXPECT_EQ(call("GET", "/v1/status")["results"], 0);

  post(disc(1));
  const std::string small = http(service->port(), "GET", "/v1/snapshot?side=17").body;
  EXPECT_EQ(small.size() - small.find('\n') - 1, 15 * 15);
}

TEST_F(Serving, ThePlansTreeKeepsWhatJsonNumbersCannotHold) {
  start();
  const json tree = call("POST", "/v1/plan/tree", std::string("seed = 9007199254740993") + kPlan);
  EXPECT_EQ(tree["tree"]["seed"]["$toml"], "9007199254740993");
  EXPECT_EQ(tree["tree"]["thermal"]["alpha_per_k"], 1e-4);
  EXPECT_THAT(call("POST", "/v1/plan/tree", "radius = ")["mistake"], HasSubstr("line 1"));
  EXPECT_EQ(call("GET", "/v1/plan/tree")["text"], kPlan);
}

TEST_F(Serving, TheOpenApiFileListsEveryRouteAndArgument) {
  start();
  const json paths = call("GET", "/v1/openapi.json")["paths"];
  for (const Route& route : routes()) {
    std::string method(route.method);
    for (char& letter : method) letter = static_cast<char>(std::tolower(letter));
    const std::string described = paths.at(std::string(route.path)).at(method).dump();
    for (const std::string_view argument : route.arguments)
      EXPECT_THAT(described, HasSubstr(std::string(argument)));
  }
}

TEST(FrameBudget, IgnoresOneSlowFrameAndRecovers) {
  FrameBudget budget(2000);
  budget.note(100, 33, 10000);
  EXPECT_EQ(budget.trials(10000), 10000);
  for (int i = 0; i < 5; ++i) budget.note(100, 33, 10000);
  EXPECT_EQ(budget.trials(10000), 2000);
  for (int i = 0; i < 20; ++i) budget.note(5, 33, 10000);
  EXPECT_EQ(budget.trials(10000), 10000);
}

TEST(LiveNoise, AMovingSceneGivesTheRightFigureOrNone) {
  const auto sd_of = [](double shake_px, int dots) {
    Scene scene{160, 160, 120, 1.2};
    for (int i = 0; i < dots * dots; ++i)
      scene.discs.push_back(
          {{160.0 / dots * (i % dots + 0.5), 160.0 / dots * (std::floor(1.0 * i / dots) + 0.5)},
           30.0 / dots,
           60});
    const Simulator camera(scene, {.shake_px = shake_px});
    std::vector<Image> frames(kLiveNoiseFrames);
    std::vector<ImageView> views;
    for (Image& frame : frames) views.push_back((frame = camera.frame(views.size())).view());
    return std::sqrt(CameraNoise::from_live_frames(views).curve.variance_at(120));
  };
  for (const double shake_px : {0.0, 1.0})
    EXPECT_NEAR(sd_of(shake_px, 2), std::sqrt(1 + 0.02 * 120 + 1 / 12.0), 0.15);
  EXPECT_THROW(sd_of(20, 2), DataError);
}

}  // namespace
}  // namespace sigmaray::test
