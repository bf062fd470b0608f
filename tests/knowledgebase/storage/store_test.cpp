#include "knowledgebase/storage/store.h"

#include <gmock/gmock.h>

#include "core/error.h"
#include "core/files.h"
#include "knowledgebase/storage/database.h"
#include "tests/knowledgebase/sessions.h"
#include "tests/support/files.h"

namespace sigmaray {
namespace {

namespace fs = std::filesystem;
using Access = Store::Access;
using testing::AllOf;
using testing::ElementsAre;
using testing::FieldsAre;
using testing::HasSubstr;
using testing::Pair;
using testing::ThrowsMessage;

std::string bytes_of(const fs::path& file) { return read_file(file, 1 << 24); }

// What format-1.sql holds.
void expect_fixture_session(const Session& session) {
  EXPECT_EQ(session.setup, (Setup{"lens", Criterion::kDynamicThreshold, 1, 12}));
  EXPECT_EQ(session.plan_text, "type = \"lens\"");
  EXPECT_THAT(session.settings, ElementsAre(Pair("software", "0.1.0")));
  EXPECT_EQ(session.image_width, 640);
  EXPECT_EQ(session.image_height, 480);
  EXPECT_EQ(session.levels, (Levels{65520, 16}));
  EXPECT_THAT(session.noise,
              FieldsAre(ElementsAre(FieldsAre(100, 4), FieldsAre(60000, 900)), 0.25, 0.125));
  EXPECT_THAT(session.elements, ElementsAre(FieldsAre("left", ShapeKind::kLine)));
  EXPECT_THAT(session.rays, ElementsAre(FieldsAre(0, 0, Vec2{99.5, 10}, Vec2{1, 0}, 1),
                                        FieldsAre(0, 1, Vec2{99.5, 10.5}, Vec2{1, 0}, -1)));
  EXPECT_THAT(session.shared_pixels, ElementsAre(FieldsAre(0, 1, 0.5)));
  ASSERT_EQ(session.frames.size(), 1);
  const SessionFrame& frame = session.frames[0];
  EXPECT_EQ(frame.name, "a.png");
  EXPECT_EQ(frame.fingerprint, 0xfffffffffffffffe);
  EXPECT_FALSE(frame.observations[0]);
  const Observation observation = frame.observations[1].value_or(Observation{});
  EXPECT_EQ(observation.offset_px, -0.125);
  EXPECT_EQ(observation.features[Feature::kUMcm], 0.03125);
  EXPECT_EQ(observation.features[Feature::kBlur], 35);
}

void expect_fixture_model(const Model& model) {
  EXPECT_EQ(model.setup.bits, 12);
  EXPECT_THAT(model.sessions, ElementsAre(1));
  EXPECT_EQ(model.intercept, 0.00390625);
  EXPECT_EQ(model.r_squared, 0.875);
  EXPECT_THAT(model.terms, ElementsAre(FieldsAre(Feature::kUMcm, 1.5)));
  EXPECT_THAT(model.guard, FieldsAre(ElementsAre(FieldsAre(Feature::kUMcm, 0.015625, 0.0625)), 0.75,
                                     2, 0.0078125));
}

class StoreTest : public testing::Test {
 protected:
  StoreTest() {
    run_sql(bytes_of(test::source_dir() / "tests/knowledgebase/storage/format-1.sql"));
  }

  void run_sql(const std::string& sql) const { Database(file, true).execute(sql.c_str()); }

  void expect_refused_untouched(const std::string& cause) const {
    const std::string before = bytes_of(file);
    for (const Access access : {Access::kRead, Access::kWrite, Access::kCreate}) {
      const auto use = [&] {
        const Store store(file, access);
        store.active_model("lens");
        store.load_session(1);
      };
      EXPECT_THAT(use, ThrowsMessage<SettingsError>(AllOf(HasSubstr("kb.db"), HasSubstr(cause))));
    }
    EXPECT_TRUE(bytes_of(file) == before);
    EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 1);
  }

  test::TempDir folder;
  fs::path file = folder / "kb.db";
};

TEST_F(StoreTest, ReadsFormat1WithoutChangingIt) {
  const std::string before = bytes_of(file);
  Store store(file, Access::kRead);
  EXPECT_THAT(store.sessions(),
              ElementsAre(FieldsAre(1, testing::_, "2026-12-21T10:00:00Z", 1, 2)));
  expect_fixture_session(store.load_session(1));
  expect_fixture_model(store.active_model("lens").value_or(Model{}));
  EXPECT_THROW(store.add_session(test::make_session(2, 2)), SettingsError);
  EXPECT_TRUE(bytes_of(file) == before);
}

TEST_F(StoreTest, KeepsAllOfASessionAndAModel) {
  const Store old(file, Access::kRead);
  Store store(folder / "new ?#ü.db", Access::kCreate);
  expect_fixture_session(store.load_session(store.add_session(old.load_session(1))));
  expect_fixture_model(store.add_model(old.active_model("lens").value_or(Model{})));
}

TEST_F(StoreTest, CountsVersionsWithinATypeAndActivatesTheNewest) {
  Store store(file, Access::kWrite);
  const std::string other = "it's \"other\"; --";
  EXPECT_FALSE(store.active_model(other));
  EXPECT_EQ(store.add_model({.setup = {"lens"}, .kind = "published"}).version, 2);
  EXPECT_EQ(store.add_model({.setup = {other}, .kind = "published"}).version, 1);
  EXPECT_THROW(store.add_model({.setup = {"lens"}, .kind = "unknown"}), SettingsError);
  EXPECT_EQ(store.active_model("lens").value_or(Model{}).version, 2);
  EXPECT_EQ(store.active_model(other).value_or(Model{}).setup.type, other);
}

TEST_F(StoreTest, RefusesASessionThatContradictsItself) {
  Store store(file, Access::kWrite);
  Session session = test::make_session(3, 2);
  session.frames[1].observations.pop_back();
  EXPECT_THROW(store.add_session(session), DataError);
  EXPECT_EQ(store.sessions().size(), 1);
}

TEST_F(StoreTest, CreatesAFileOnlyWhenAsked) {
  EXPECT_THROW(Store(folder / "missing.db", Access::kRead), SettingsError);
  EXPECT_THROW(Store(folder / "missing.db", Access::kWrite), SettingsError);
  EXPECT_FALSE(fs::exists(folder / "missing.db"));
  EXPECT_THROW(Store(folder.path(), Access::kCreate), SettingsError);
  EXPECT_THROW(Store(folder / "no/such.db", Access::kCreate), SettingsError);
  const fs::path empty = folder.write("empty.db", "");
  EXPECT_THROW(Store(empty, Access::kRead), SettingsError);
  EXPECT_EQ(fs::file_size(empty), 0);
  EXPECT_TRUE(Store(empty, Access::kCreate).sessions().empty());
}

TEST_F(StoreTest, RefusesAnotherKindOfFile) {
  folder.write("kb.db", "x");
  expect_refused_untouched("no SQLite file");
}

TEST_F(StoreTest, RefusesAForeignDatabase) {
  run_sql("PRAGMA application_id = 0; PRAGMA journal_mode = WAL");
  expect_refused_untouched("another program's");
}

TEST_F(StoreTest, RefusesANewerFormat) {
  run_sql("PRAGMA user_version = 2");
  expect_refused_untouched("newer");
}

TEST_F(StoreTest, RefusesAModelOfAnUnknownKind) {
  run_sql("UPDATE models SET kind = 'forest'");
  expect_refused_untouched("'forest'");
}

TEST_F(StoreTest, RefusesATruncatedFile) {
  fs::resize_file(file, fs::file_size(file) / 2);
  expect_refused_untouched("damaged");
}

TEST_F(StoreTest, RefusesAChangedCoefficient) {
  run_sql("UPDATE model_parameters SET value = 1.25 WHERE name = 'coefficient.u_mcm'");
  expect_refused_untouched("damaged");
}

TEST_F(StoreTest, RefusesAChangedFrame) {
  run_sql("UPDATE frames SET observations = zeroblob(2)");
  expect_refused_untouched("damaged");
}

}  // namespace
}  // namespace sigmaray
