#include <gmock/gmock.h>

#include <cfenv>
#include <clocale>
#include <cmath>
#include <deque>
#include <future>
#include <locale>
#include <nlohmann/json.hpp>
#include <sigmaray/sigmaray.hpp>

#include "acquisition/files/image_file.h"
#include "tests/plugin/run.h"
#include "tests/support/files.h"

namespace sigmaray::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

std::string command(Words words) {
  words.insert(words.begin(), binary_dir() / "bin/sigmaray");
  return run(words);
}

json timeless(const std::string& text) {
  json result = json::parse(text);
  result.erase("elapsed_ms");
  return result;
}

template <typename Call>
void expect_refusal(sigmaray_status status, const std::string& cause, const Call& call) {
  try {
    call();
    ADD_FAILURE() << "not refused: " << cause;
  } catch (const plugin::Error& error) {
    EXPECT_EQ(error.status(), status) << error.what();
    EXPECT_THAT(error.what(), HasSubstr(cause));
  }
}

constexpr std::string_view kPlan = R"(
unit = "mm"
scale = {pixel_size_um = 10.5, u_pixel_size_um = 0.002}
thermal = {alpha_per_k = 24e-6, alpha_limit_per_k = 2.4e-6, temperature_c = 20.5, temperature_limit_k = 0.5}
element = [{name = "pin", kind = "circle", center = [79.5, 79.5], radius = 40.1}]
characteristic = [
  {name = "size", kind = "diameter", of = ["pin"], nominal = 0.845, tolerance = [-0.01, 0.01]},
  {name = "form", kind = "roundness", of = ["pin"]}]
)";

class Plugin : public testing::Test {
 protected:
  void SetUp() override { settings_.plan_file = plan_.c_str(); }

  // Ten frames of a disc, named as the command names them.
  std::vector<sigmaray_image> simulate(const std::string& folder, int bits = 8, int seed = 1) {
    command({"simulate", "disc", "--size", "160", "160", "--radius", "40.25", "--frames", "10",
             "--bits", std::to_string(bits), "--seed", std::to_string(seed), "--out",
             dir_ / folder});
    std::vector<sigmaray_image> images;
    for (const ImageRef& ref : list_images({dir_ / folder}).images) {
      const Frame& frame = frames_.emplace_back(load_frame(ref));
      sigmaray_image& image =
          images.emplace_back(plugin::image(frame.image.pixels.data(), 160, 160, 320, 16));
      if (bits == 8) image.bits = 8;
      image.name = frame.name.c_str();
    }
    return images;
  }

  json measured(Words words) const {
    words.insert(words.begin(), {"measure", plan_, "--json"});
    return timeless(command(words));
  }

  TempDir dir_;
  std::string plan_ = dir_.write("plan.toml", kPlan);
  std::string kb_ = dir_ / "Maße.kb";
  sigmaray_settings settings_ = plugin::settings();
  std::deque<Frame> frames_;
};

TEST_F(Plugin, GivesTheCommandsJsonAndNumbers) {
  for (const int bits : {8, 12, 16}) {
    const std::string folder = dir_ / std::to_string(bits);
    auto frames = simulate(folder, bits);
    plugin::Inspector inspector(settings_);
    inspector.set_noise_frames(frames);
    frames[0].has_temperature = 1;
    frames[0].temperature_c = 23.5;
    const plugin::Result result = inspector.measure(frames[0]);
    const json expected =
        measured({frames[0].name, "--noise-frames", folder, "--temperature", "23.5"});
    EXPECT_EQ(timeless(result.json()), expected);
    EXPECT_EQ(expected["bits"], bits);
    EXPECT_EQ(json(result.warnings()), expected["warnings"]);
    EXPECT_EQ(expected["verdict"], "conforming");
    EXPECT_EQ(result.verdict(), SIGMARAY_VERDICT_CONFORMING);
    EXPECT_EQ(result.decision(), SIGMARAY_CONFORMING);
    ASSERT_EQ(result.characteristics().size(), 2);
    for (std::size_t i = 0; const sigmaray_characteristic& each : result.characteristics()) {
      const json own = {{"name", each.name},
                        {"status", each.status},
                        {"unit", each.unit},
                        {"text", each.text},
                        {"value", each.value},
                        {"u_repeat", each.u_repeat},
                        {"u", each.u},
                        {"U", each.expanded_u},
                        {"k", each.k},
                        {"coverage", each.coverage},
                        {"interval", {each.interval_lower, each.interval_upper}}};
      for (const auto& [key, value] : own.items())
        EXPECT_EQ(value, expected["characteristics"][i].at(key)) << key;
      EXPECT_EQ(each.decision, i++ == 0 ? SIGMARAY_CONFORMING : SIGMARAY_NO_DECISION);
    }
    inspector.set_noise_frames({});
    EXPECT_EQ(timeless(inspector.measure(frames[1]).json()), measured({frames[1].name}));
  }
}

TEST_F(Plugin, NoticesClippingJustBelowWhite) {
  sigmaray_image image = simulate("frames")[0];
  std::vector<std::uint16_t> pixels = frames_[0].image.pixels;
  for (std::uint16_t& pixel : pixels) pixel = std::min(4094, 27 * pixel);
  image.pixels = pixels.data();
  image.bits = 12;
  EXPECT_THAT(json(plugin::Inspector(settings_).measure(image).warnings()).dump(),
              testing::HasSubstr("clipped"));
}

TEST_F(Plugin, ReadsPaddedUnalignedAndBottomUpBuffers) {
  const plugin::Inspector inspector(settings_);
  for (const int bits : {8, 11, 12}) {
    sigmaray_image image = simulate(std::to_string(bits), bits).back();
    const json expected = timeless(inspector.measure(image).json());
    const ImageView view = frames_.back().image.view();
    constexpr int kStride = 333;
    std::vector<unsigned char> buffer(160 * kStride, 0xFF);
    unsigned char* top = &buffer[159 * kStride];
    image.bytes_per_pixel = bits == 8 ? 1 : 2;
    for (int y = 0; y < 160; ++y) {
      for (int x = 0; x < 160; ++x) {
        const auto value = static_cast<std::uint16_t>(view.at(x, y) / view.levels.quantum);
        unsigned char* pixel = top - y * kStride + x * image.bytes_per_pixel;
        *pixel = static_cast<unsigned char>(value);
        if (bits > 8) std::memcpy(pixel, &value, 2);
      }
    }
    image.pixels = top;
    image.stride_bytes = -kStride;
    image.bits = bits;
    const json result = timeless(inspector.measure(image).json());
    EXPECT_EQ(result["bits"], bits);
    for (const char* key : {"value", "U"}) {
      EXPECT_NEAR(result["characteristics"][0][key], expected["characteristics"][0][key], 1e-9);
    }
    if (bits == 8) continue;
    image.bits = 16;
    EXPECT_THAT(inspector.measure(image).json(), HasSubstr("is said to have 16 bits"));
    image.bits = bits - 1;
    expect_refusal(SIGMARAY_BAD_ARGUMENT, "puts white at", [&] { inspector.measure(image); });
  }
}

TEST_F(Plugin, MeasuresViewsWithStagePositionsAndACalibration) {
  dir_.write("plan.toml", R"(
unit = "mm"
scale = {pixel_size_um = 10}
machine = {mpe_a_um = 1.6, mpe_k = 360}
view = [{name = "a", stage = [0, 0]}, {name = "b", stage = [20, 0]}]
element = [{name = "a", view = "a", kind = "circle", center = [80, 80], radius = 40},
           {name = "b", view = "b", kind = "circle", center = [80, 80], radius = 40}]
characteristic = [{name = "pitch", kind = "distance", of = ["a", "b"], nominal = 20, tolerance = [-0.1, 0.1]}]
)");
  auto views = simulate("frames");
  const std::string calibration = dir_ / "camera.toml";
  command({"calibrate", "noise", dir_ / "frames", "--out", calibration});
  settings_.calibration_file = calibration.c_str();
  const plugin::Inspector inspector(settings_);
  views.resize(inspector.images_per_result());
  ASSERT_EQ(views.size(), 2);
  views[1].has_stage = 1;
  views[1].stage_x = 21;
  views[1].stage_y = 0.5;
  const plugin::Result result = inspector.measure(views);
  EXPECT_EQ(timeless(result.json()),
            measured({views[0].name, views[1].name, "--calibration", calibration, "--stage", "0",
                      "0", "--stage", "21", "0.5"}));
  EXPECT_NEAR(result.characteristics()[0].value, std::hypot(21, 0.5), 0.001);
  EXPECT_EQ(result.decision(), SIGMARAY_NONCONFORMING);
  expect_refusal(SIGMARAY_BAD_ARGUMENT, "plan takes 2", [&] { inspector.measure(views[0]); });
  views[0].width = 150;
  expect_refusal(SIGMARAY_BAD_DATA, "another image size", [&] { inspector.measure(views); });
}

TEST_F(Plugin, AMissingPartHasNoNumberAndIsNotAccepted) {
  const std::vector<std::uint8_t> blank(160 * 160, 200);
  for (const int side : {160, 1}) {
    const auto result =
        plugin::Inspector(settings_).measure(plugin::image(blank.data(), side, side, side, 8));
    EXPECT_FALSE(result.complete());
    EXPECT_EQ(result.verdict(), SIGMARAY_VERDICT_FAILED);
    EXPECT_EQ(result.decision(), SIGMARAY_UNDECIDED);
    const sigmaray_characteristic size = result.characteristics().at(0);
    EXPECT_EQ(size.measured, 0);
    EXPECT_STRNE(size.status, "ok");
    EXPECT_TRUE(std::isnan(size.value) && std::isnan(size.expanded_u));
  }
}

TEST_F(Plugin, RecordsAndTrainsWhileOtherThreadsMeasure) {
  const auto frames = simulate("first");
  settings_.kb_file = kb_.c_str();
  expect_refusal(SIGMARAY_BAD_SETTINGS, "Maße.kb", [&] { plugin::Inspector{settings_}; });
  settings_.create_kb = 1;
  plugin::Inspector inspector(settings_);
  const auto measure = [&] { return timeless(inspector.measure(frames[0]).json()); };
  const json untrained = measured({frames[0].name, "--kb", kb_});
  EXPECT_EQ(measure(), untrained);
  expect_refusal(SIGMARAY_BAD_SETTINGS, "default", [&] { inspector.train(); });

  for (int number = 1; const auto& taken : {frames, simulate("second", 8, 7)}) {
    plugin::Session session = plugin::Inspector(settings_).begin_session();  // and outlives it
    expect_refusal(SIGMARAY_BAD_DATA, "two or more", [&] { session.store(); });
    for (const sigmaray_image& frame : taken) session.add(frame);
    EXPECT_EQ(json::parse(session.store())["session"], number++);
    expect_refusal(SIGMARAY_BAD_ARGUMENT, "stored already", [&] { session.store(); });
  }
  expect_refusal(SIGMARAY_BAD_SETTINGS, "magic", [&] { inspector.train("magic"); });
  std::vector<std::future<json>> meanwhile(8);
  for (auto& each : meanwhile) each = std::async(std::launch::async, measure);
  EXPECT_EQ(json::parse(inspector.train())["type"], "default");
  const json trained = measured({frames[0].name, "--kb", kb_});
  EXPECT_EQ(trained["model"]["version"], 1);
  EXPECT_EQ(measure(), trained);
  for (auto& each : meanwhile) EXPECT_THAT(each.get(), testing::AnyOf(untrained, trained));

  const std::string other = dir_ / "other.kb";
  for (const char* folder : {"first", "second"})
    command({"record", plan_, dir_ / folder, "--kb", other});
  command({"train", "--kb", other, "--type", "default"});
  EXPECT_EQ(measured({frames[0].name, "--kb", other})["characteristics"],
            trained["characteristics"]);
}

TEST_F(Plugin, ASessionWarnsOfADoubtfulDepth) {
  settings_.kb_file = kb_.c_str();
  settings_.create_kb = 1;
  plugin::Session session = plugin::Inspector(settings_).begin_session();
  const auto images = simulate("frames", 12);
  for (Frame& frame : frames_) {
    for (std::uint16_t& pixel : frame.image.pixels) pixel >>= 4;
  }
  for (const sigmaray_image& image : images) session.add(image);
  EXPECT_THAT(session.store(), HasSubstr("is said to have 16 bits"));
}

TEST_F(Plugin, IgnoresAndKeepsTheHostsLocaleAndRounding) {
  const auto frames = simulate("frames");
  const json expected = measured({frames[0].name, "--noise-frames", dir_ / "frames"});
  run({"localedef", "-i", "de_DE", "-f", "ISO-8859-1", dir_ / "comma"});
  setenv("LOCPATH", dir_.path().c_str(), 1);
  const std::locale before = std::locale::global(std::locale("comma"));
  unsetenv("LOCPATH");
  std::fesetround(FE_UPWARD);
  std::feclearexcept(FE_ALL_EXCEPT);
#ifdef __GLIBC__
  feenableexcept(FE_DIVBYZERO | FE_INVALID | FE_OVERFLOW);
#endif
  settings_.threads = 3;
  plugin::Inspector inspector(settings_);
  inspector.set_noise_frames(frames);
  const std::string result = inspector.measure(frames[0]).json();
  EXPECT_EQ(std::fetestexcept(FE_ALL_EXCEPT), 0);
  EXPECT_EQ(std::fegetround(), FE_UPWARD);
  EXPECT_STREQ(std::localeconv()->decimal_point, ",");
  std::fesetenv(FE_DFL_ENV);
  std::locale::global(before);
  EXPECT_EQ(timeless(result), expected);
}

TEST_F(Plugin, RefusesAbsurdImagesAndSettings) {
  const sigmaray_image good = simulate("frames")[0];
  plugin::Inspector inspector(settings_);
  const auto refuses = [&](auto member, auto value, const char* cause) {
    sigmaray_image image = good;
    image.*member = value;
    expect_refusal(SIGMARAY_BAD_ARGUMENT, cause, [&] { inspector.measure(image); });
  };
  refuses(&sigmaray_image::pixels, nullptr, "pixels");
  for (const int size : {0, 8, 1 << 20}) refuses(&sigmaray_image::struct_size, size, "struct_size");
  for (const int side : {0, -1, INT32_MAX}) refuses(&sigmaray_image::width, side, "width");
  for (const int bytes : {0, 3}) refuses(&sigmaray_image::bytes_per_pixel, bytes, "bytes_per");
  for (const int bits : {-1, 7, 17}) refuses(&sigmaray_image::bits, bits, "bits");
  for (const std::ptrdiff_t stride : {0L, 319L, -319L, PTRDIFF_MAX, PTRDIFF_MIN})
    refuses(&sigmaray_image::stride_bytes, stride, "stride_bytes");
  refuses(&sigmaray_image::temperature_c, 25.0, "has_temperature");
  refuses(&sigmaray_image::stage_x, NAN, "has_stage");

  sigmaray_image odd = good;
  odd.has_temperature = 1;
  odd.temperature_c = 5000;
  expect_refusal(SIGMARAY_BAD_SETTINGS, "temperature", [&] { inspector.measure(odd); });
  odd.height = 100;
  expect_refusal(SIGMARAY_BAD_DATA, "", [&] { inspector.set_noise_frames({good, odd}); });
  expect_refusal(SIGMARAY_BAD_DATA, "", [&] { inspector.set_noise_frames({good, good}); });
  expect_refusal(SIGMARAY_BAD_SETTINGS, "kb_file", [&] { inspector.begin_session(); });
  EXPECT_TRUE(inspector.measure(good).complete());

  const auto open = [&] { plugin::Inspector{settings_}; };
  settings_.plan_text = "\nunits = 'mm'";
  expect_refusal(SIGMARAY_BAD_ARGUMENT, "either", open);
  settings_.plan_file = nullptr;
  expect_refusal(SIGMARAY_BAD_SETTINGS, "plan_text, line 2", open);
  settings_.threads = -1;
  expect_refusal(SIGMARAY_BAD_ARGUMENT, "threads", open);
}

TEST_F(Plugin, RefusesNullAndServesAHostWithLongerStructs) {
  struct {
    sigmaray_settings known;
    std::int64_t later;
  } settings{settings_, 1};
  settings.known.struct_size = sizeof settings;
  sigmaray_inspector* inspector = nullptr;
  sigmaray_error error;
  EXPECT_EQ(sigmaray_inspector_new(&settings.known, &inspector, &error), SIGMARAY_BAD_ARGUMENT);
  EXPECT_THAT(error.message, HasSubstr("newer"));
  settings.later = 0;
  ASSERT_EQ(sigmaray_inspector_new(&settings.known, &inspector, &error), SIGMARAY_OK);
  EXPECT_STREQ(error.message, "");

  const auto frames = simulate("frames");
  struct {
    sigmaray_image known;
    std::int64_t later;
  } images[] = {{frames[0], 0}, {frames[1], 0}};
  for (auto& image : images) image.known.struct_size = sizeof image;
  EXPECT_EQ(sigmaray_set_noise_frames(inspector, &images[0].known, 2, nullptr), SIGMARAY_OK);
  sigmaray_result* result = nullptr;
  ASSERT_EQ(sigmaray_measure(inspector, frames.data(), 1, &result, nullptr), SIGMARAY_OK);
  struct {
    sigmaray_summary known;
    std::int64_t later;
  } summary{{.struct_size = sizeof summary}, 7};
  EXPECT_EQ(sigmaray_result_summary(result, &summary.known, nullptr), SIGMARAY_OK);
  EXPECT_EQ(summary.known.struct_size, sizeof summary);
  EXPECT_EQ(summary.later, 0);

  sigmaray_inspector* no_inspector = inspector;
  sigmaray_result* no_result = result;
  sigmaray_session* session = nullptr;
  sigmaray_characteristic each{.struct_size = sizeof each};
  for (int call = 0; const sigmaray_status status :
                     {sigmaray_inspector_new(nullptr, &no_inspector, nullptr),
                      sigmaray_inspector_new(&settings_, nullptr, nullptr),
                      sigmaray_set_noise_frames(nullptr, frames.data(), 2, nullptr),
                      sigmaray_set_noise_frames(inspector, nullptr, 2, nullptr),
                      sigmaray_set_noise_frames(inspector, frames.data(), SIZE_MAX, nullptr),
                      sigmaray_measure(nullptr, frames.data(), 1, &no_result, nullptr),
                      sigmaray_measure(inspector, nullptr, 1, &no_result, nullptr),
                      sigmaray_measure(inspector, frames.data(), 1, nullptr, nullptr),
                      sigmaray_result_summary(nullptr, &summary.known, nullptr),
                      sigmaray_result_summary(result, nullptr, nullptr),
                      sigmaray_result_characteristic(nullptr, 0, &each, nullptr),
                      sigmaray_result_characteristic(result, 2, &each, nullptr),
                      sigmaray_result_characteristic(result, 0, nullptr, nullptr),
                      sigmaray_session_new(nullptr, &session, nullptr),
                      sigmaray_session_new(inspector, nullptr, nullptr),
                      sigmaray_session_add(nullptr, frames.data(), nullptr),
                      sigmaray_session_store(nullptr, nullptr, nullptr),
                      sigmaray_train(nullptr, nullptr, nullptr, nullptr)}) {
    EXPECT_EQ(status, SIGMARAY_BAD_ARGUMENT) << call;
    ++call;
  }
  EXPECT_TRUE(no_inspector == nullptr && no_result == nullptr);
  sigmaray_inspector_free(inspector);
  EXPECT_THAT(summary.known.json, HasSubstr("measured in 2 frames"));
  sigmaray_result_free(result);
}

}  // namespace
}  // namespace sigmaray::test
