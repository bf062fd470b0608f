#include "knowledgebase/train.h"

#include <gmock/gmock.h>

#include <cmath>

#include "core/error.h"
#include "knowledgebase/scatter.h"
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

class Train : public testing::Test {
 protected:
  test::TempDir folder;
  Store store{folder / "kb.db", Store::Access::kCreate};
};

TEST_F(Train, PredictsTheScatterFromSingleUnseenFrames) {
  store.add_session(make_session(100, 100));
  const Training training = train(store, "lens");
  EXPECT_GT(training.model.r_squared, 0.9);  // s is uncertain by 7 %, which leaves about 0.96
  EXPECT_EQ(training.features[static_cast<std::size_t>(Feature::kBlur)].use, ColumnUse::kWeak);

  const Model model = store.active_model("lens").value_or(Model{});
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

TEST_F(Train, IsCautiousAboutANoisierEdge) {
  store.add_session(make_session(50, 30));
  FeatureVector features;
  features[Feature::kUMcm] = 0.2;
  const Prediction prediction = train(store, "lens").model.predict(features);
  EXPECT_TRUE(prediction.extrapolated);
  EXPECT_GT(prediction.u_px, test::kScatterRatio * 0.2);
}

TEST_F(Train, PassesOverSessionsUnlikeTheNewest) {
  for (const sigmaray::Setup& setup : {sigmaray::Setup{.type = "lens", .bits = 12},
                                       {.type = "lens", .criterion = Criterion::kProfileFit},
                                       {.type = "lens", .feature_version = 0},
                                       {.type = "lens"},
                                       {.type = "other", .bits = 10}}) {
    Session session = make_session(20, 10);
    session.setup = setup;
    store.add_session(session);
  }
  const Training training = train(store, "lens");
  EXPECT_THAT(training.model.sessions, ElementsAre(4));
  EXPECT_THAT(training.passed_over, ElementsAre(FieldsAre(1, HasSubstr("12 bits")),
                                                FieldsAre(2, HasSubstr("profile-fit")),
                                                FieldsAre(3, HasSubstr("version 0"))));
}

TEST_F(Train, RefusesTooLittleDataAndSaysWhatToRecord) {
  Session session = make_session(50, 5);
  const std::vector<SessionFrame> copies = session.frames;
  session.frames.insert(session.frames.end(), copies.begin(), copies.end());
  store.add_session(session);
  store.add_session(make_session(19, 30));
  EXPECT_THAT([&] { train(store, "lens"); },
              ThrowsMessage<DataError>(AllOf(HasSubstr("19 of the 20"), HasSubstr("5 of the 10"),
                                             HasSubstr("Next, record"))));
  EXPECT_FALSE(store.active_model("lens"));
}

TEST_F(Train, NamesTheTypesThatExist) {
  store.add_session(make_session(2, 2));
  EXPECT_THAT([&] { train(store, "lense"); },
              ThrowsMessage<SettingsError>(HasSubstr("only of 'lens'")));
}

}  // namespace
}  // namespace sigmaray
