#include "knowledgebase/training/train.h"

#include <gmock/gmock.h>

#include <cmath>

#include "core/error.h"
#include "knowledgebase/scatter/scatter.h"
#include "tests/knowledgebase/sessions.h"
#include "tests/support/files.h"

namespace sigmaray {
namespace {

using test::make_session;
using testing::AllOf;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::ThrowsMessage;

TEST(Scatter, IsUnbiasedForTenFrames) {
  constexpr int kRays =
      5000;  // the mean ratio has a standard deviation of 0.34 %; the bias is 2.7 %
  const SessionScatter scatter = scatter_of(make_session(kRays, 10), 1);
  ASSERT_EQ(scatter.rays.size(), kRays);
  double sum = 0;
  for (int i = 0; const RayScatter& ray : scatter.rays) {
    sum += ray.s_px / (test::kScatterRatio * test::true_u_mcm_px(i++, kRays));
  }
  EXPECT_NEAR(sum / kRays, 1, 0.011);
}

TEST(Scatter, LeavesOutRaysThatFailOrNeverMove) {
  Session session = make_session(4, 10);
  session.frames[3].observations[0].reset();
  for (SessionFrame& frame : session.frames)
    frame.observations[1] = session.frames[0].observations[1];
  session.frames[5].observations[2] = Observation{.offset_px = std::nan("")};
  EXPECT_EQ(scatter_of(session, 1).rays.size(), 1);
}

TEST(Scatter, LeavesOutAMovedPartAndCountsDrift) {
  const Session still = make_session(60, 40);
  EXPECT_THAT(scatter_of(still, 1).diagnostics.warnings(), ElementsAre());
  const SessionScatter moved = scatter_of(test::shifted(still,
                                                        [](int i) {
                                                          return Vec2{i < 25 ? 0 : 0.3, 0};
                                                        }),
                                          1);
  EXPECT_THAT(moved.diagnostics.warnings(), ElementsAre(HasSubstr("moved before frame 25")));
  const SessionScatter drifting = scatter_of(test::shifted(still,
                                                           [](int i) {
                                                             return Vec2{0, 0.01 * i};
                                                           }),
                                             1);
  EXPECT_THAT(drifting.diagnostics.warnings(), ElementsAre(HasSubstr("drift by 0.2")));
  for (const SessionScatter* each : {&moved, &drifting}) {
    EXPECT_NEAR(each->elements[1].s_px / scatter_of(still, 1).elements[1].s_px, 1, 0.1);
  }
  // The sum for y weighs 60 rays by their sines, and 40 frames drift by 0.01 px each.
  EXPECT_NEAR(drifting.elements[2].s_px / 30, 0.4 / std::sqrt(12), 0.005);
}

TEST(Scatter, SeldomTakesShakeForAMoveOrDrift) {
  std::mt19937 random(1);
  std::normal_distribution<double> shake(0, 0.05);
  std::size_t findings = 0;
  for (unsigned seed = 0; seed < 200; ++seed) {
    const auto shaken = [&](int) { return Vec2{shake(random), shake(random)}; };
    findings += scatter_of(test::shifted(make_session(20, 10 + seed / 4, seed), shaken), 1)
                    .diagnostics.warnings()
                    .size();
  }
  EXPECT_LE(findings, 2);
}

TEST(Scatter, CountsJoltsThatThePartReturnsFromAsShake) {
  const auto jolted = [](int i) { return Vec2{i % 10 == 5 ? 0.5 : 0, 0}; };
  const SessionScatter scatter = scatter_of(test::shifted(make_session(60, 50), jolted), 1);
  EXPECT_THAT(scatter.diagnostics.warnings(), ElementsAre());
  EXPECT_NEAR(scatter.rays[0].s_px, 0.15, 0.01);
}

class Train : public testing::Test {
 protected:
  test::TempDir folder;
  Store store{folder / "kb.db", Store::Access::kCreate};
};

TEST_F(Train, PredictsTheScatterFromSingleUnseenFrames) {
  for (const unsigned seed : {1, 3}) store.add_session(make_session(100, 100, seed));
  const Training training = train(store, "lens");
  EXPECT_GT(training.published.r_squared, 0.9);  // s is uncertain by 7 %, which leaves about 0.96
  EXPECT_EQ(training.published.columns[static_cast<std::size_t>(Feature::kBlur)].use,
            ColumnUse::kWeak);

  EXPECT_EQ(training.model.kind, kAnchoredModel);
  EXPECT_TRUE(training.model.frame_errors.modes().empty());
  EXPECT_TRUE(training.diagnostics.warnings().empty());

  const Model model = store.add_model(training.model);
  double deviation = 0;
  int flagged = 0;
  for (const SessionFrame& frame : make_session(100, 10, 2).frames) {
    for (int ray = 0; const auto& observation : frame.observations) {
      const Prediction prediction = model.predict(observation.value_or(Observation{}).features);
      deviation +=
          std::abs(prediction.u_px / (test::kScatterRatio * test::true_u_mcm_px(ray++, 100)) - 1);
      flagged += prediction.extrapolated ? 1 : 0;
    }
  }
  EXPECT_LT(deviation / 1000, 0.05);  // no worse than the 5 % noise of a frame's u_mcm
  EXPECT_EQ(flagged, 0);
}

TEST_F(Train, LearnsAShakeAndItsDirection) {
  std::mt19937 random(1);
  std::normal_distribution<double> shake(0, 0.05);
  double variance = 0;  // of what was drawn
  const auto shaken = [&](int) {
    const double drawn = shake(random);
    variance += square(drawn) / 400;
    return drawn * Vec2{0.8, -0.6};
  };
  for (const unsigned seed : {1, 2, 3, 4})
    store.add_session(test::shifted(make_session(40, 100, seed), shaken));
  const Model model = store.add_model(train(store, "lens").model);
  EXPECT_NEAR(model.frame_errors.shake_x_px / std::sqrt(variance), 0.8, 0.04);
  EXPECT_NEAR(model.frame_errors.shake_y_px / std::sqrt(variance), 0.6, 0.03);
  EXPECT_LT(model.frame_errors.shake_correlation, -0.9);
  EXPECT_EQ(model.frame_errors.magnification, 0);
}

TEST_F(Train, CountsTheDriftBetweenSessionsOnlyWhereTheyContinueEachOther) {
  const auto drift_with = [&](const std::string& type, double gap_px) {
    for (const unsigned half : {0, 1}) {
      Session session = test::shifted(make_session(60, 50, 1 + half), [&](int i) {
        return Vec2{0.004 * (50 * half + i) + half * gap_px, 0};
      });
      session.setup.type = type;
      store.add_session(session);
    }
    store.add_model(train(store, type).model);
    return store.active_model(type).value().drift.shake_x_px;
  };
  const double widening = 1.25;  // for frames that are so correlated
  EXPECT_NEAR(drift_with("one run", 0), widening * 0.4 / std::sqrt(12), 0.01);
  EXPECT_NEAR(drift_with("laid anew", 0.1), widening * 0.2 / std::sqrt(12), 0.005);
}

TEST_F(Train, AKindThatKnowsNoShakeHasItAsModelError) {
  std::mt19937 random(1);
  std::normal_distribution<double> shake(0, 0.05);
  const auto shaken = [&](int) { return Vec2{shake(random), shake(random)}; };
  for (const unsigned seed : {1, 2})
    store.add_session(test::shifted(make_session(100, 50, seed), shaken));
  const Training training = train(store, "lens", kGreyNoiseModel);
  const double predicted_px = 0.0265 * std::sqrt(2.0 / 100);  // of the centre, from the mean u_mcm
  EXPECT_NEAR(predicted_px * std::hypot(1, training.model.error), 0.05, 0.012);
  EXPECT_THAT(training.diagnostics.warnings(), ElementsAre(HasSubstr("choose another kind")));
  EXPECT_LT(train(store, "lens").model.error, 0.15);
}

TEST_F(Train, KeepsAShakeThatOnlyOneSessionShows) {
  std::mt19937 random(1);
  std::normal_distribution<double> shake(0, 0.2);
  const auto shaken = [&](int) { return Vec2{shake(random), shake(random)}; };
  store.add_session(test::shifted(make_session(40, 50), shaken));
  store.add_session(make_session(40, 50, 2));
  const Training training = train(store, "lens");
  EXPECT_NEAR(training.model.frame_errors.shake_x_px, 0.2 / std::numbers::sqrt2, 0.03);
  EXPECT_THAT(training.diagnostics.warnings(), ElementsAre(HasSubstr("the sessions differ")));
}

TEST_F(Train, DoesNotTakeAStrongShakeForBreathing) {
  std::mt19937 random(1);
  std::normal_distribution<double> shake(0, 3);
  for (const unsigned seed : {1, 2}) {
    Session session = make_session(40, 30, seed);
    for (SessionFrame& frame : session.frames) {
      const Vec2 shift{shake(random), shake(random)};
      for (std::size_t i = 0; const SessionRay& ray : session.rays) {
        // Where the ray meets the shifted circle.
        frame.observations[i++]->offset_px +=
            dot(shift, ray.direction) - square(cross(shift, ray.direction)) / (2 * 100);
      }
    }
    store.add_session(session);
  }
  const FrameErrors errors = train(store, "lens").model.frame_errors;
  EXPECT_NEAR(errors.shake_x_px, 3, 0.6);
  EXPECT_LT(100 * errors.magnification + errors.to_bright_px, 0.1);
}

// The line moves, and so does its roughness, as a magnification would move it.
TEST_F(Train, DoesNotTakeALoneLinesMotionForBreathing) {
  std::mt19937 random(1);
  std::normal_distribution<double> shake(0, 0.05);
  for (const unsigned seed : {1, 2}) {
    Session session = make_session(40, 50, seed);
    session.elements[0].kind = ShapeKind::kLine;
    for (SessionRay& ray : session.rays) {
      ray.origin_px = {2.0 * ray.index - 40, 2.0 + ray.index % 2};
      ray.direction = {0, 1};
    }
    for (SessionFrame& frame : session.frames) {
      const double share = shake(random) / 4;
      for (const SessionRay& ray : session.rays)
        frame.observations[ray.index]->offset_px += share * (ray.origin_px.y + 2.5);
    }
    store.add_session(session);
  }
  EXPECT_EQ(train(store, "lens", kAnchoredModel).model.frame_errors.magnification, 0);
}

TEST_F(Train, IsCautiousAboutANoisierEdge) {
  for (const unsigned seed : {1, 2}) store.add_session(make_session(50, 30, seed));
  FeatureVector features;
  features[Feature::kUMcm] = 0.2;
  for (const std::string_view kind : kModelKinds) {
    const Prediction prediction = train(store, "lens", kind).model.predict(features);
    EXPECT_TRUE(prediction.extrapolated) << kind;
    EXPECT_GT(prediction.u_px, test::kScatterRatio * 0.2) << kind;
  }
}

TEST_F(Train, PassesOverSessionsUnlikeTheNewest) {
  for (const sigmaray::Setup& setup : {sigmaray::Setup{.type = "lens", .bits = 12},
                                       {.type = "lens", .criterion = Criterion::kProfileFit},
                                       {.type = "lens", .feature_version = 0},
                                       {.type = "lens"},
                                       {.type = "lens"},
                                       {.type = "other", .bits = 10}}) {
    Session session = make_session(20, 10, store.sessions().size());
    session.setup = setup;
    store.add_session(session);
  }
  const Training training = train(store, "lens");
  EXPECT_THAT(training.model.sessions, ElementsAre(4, 5));
  EXPECT_THAT(training.passed_over, ElementsAre(FieldsAre(1, HasSubstr("12 bits")),
                                                FieldsAre(2, HasSubstr("profile-fit")),
                                                FieldsAre(3, HasSubstr("version 0"))));
}

TEST_F(Train, RefusesTooLittleDataAndSaysWhatToRecord) {
  Session session = make_session(50, 5);
  const std::vector<SessionFrame> copies = session.frames;
  session.frames.insert(session.frames.end(), copies.begin(), copies.end());
  store.add_session(session);
  store.add_session(make_session(60, 30, 2));
  store.add_session(make_session(60, 30, 2));
  EXPECT_THAT([&] { train(store, "lens"); },
              ThrowsMessage<DataError>(AllOf(HasSubstr("1 usable of the 2"), HasSubstr("duplicate"),
                                             HasSubstr("5 of the 10"), HasSubstr("Next, record"))));
}

TEST_F(Train, NamesTheTypesThatExist) {
  store.add_session(make_session(2, 2));
  EXPECT_THAT([&] { train(store, "lense"); },
              ThrowsMessage<SettingsError>(HasSubstr("only of 'lens'")));
}

}  // namespace
}  // namespace sigmaray
