// The functions of sigmaray.h.
#include <sigmaray/sigmaray.h>

#include "core/version.h"
#include "plugin/c_boundary.h"
#include "plugin/host_images.h"
#include "plugin/host_result.h"
#include "plugin/instrument.h"

using namespace sigmaray;

struct sigmaray_inspector {
  std::shared_ptr<Instrument> instrument;
};

struct sigmaray_result {
  HostResult contents;
};

struct sigmaray_session {
  std::shared_ptr<Instrument> instrument;     // so that the inspector may be released first
  std::unique_ptr<SessionRecorder> recorder;  // none once stored
};

namespace {

Instrument& instrument_of(const sigmaray_inspector* inspector) {
  return *required(inspector, "inspector").instrument;
}

SessionRecorder& recorder_of(sigmaray_session* session) {
  if (!required(session, "session").recorder) throw ArgumentError("the session is stored already");
  return *session->recorder;
}

void hand_out(const std::string& text, char** json) {
  if (json == nullptr) return;
  *json = new char[text.size() + 1]();
  text.copy(*json, text.size());
}

}  // namespace

const char* sigmaray_version() { return software_version(); }

sigmaray_status sigmaray_inspector_new(const sigmaray_settings* settings,
                                       sigmaray_inspector** inspector, sigmaray_error* error) {
  return guarded(error, [&] {
    auto& made = cleared(inspector, "inspector");
    made = new sigmaray_inspector{std::make_shared<Instrument>(read_struct(settings, "settings"))};
  });
}

size_t sigmaray_images_per_result(const sigmaray_inspector* inspector) {
  return inspector == nullptr ? 0 : inspector->instrument->images_per_result();
}

sigmaray_status sigmaray_set_noise_frames(sigmaray_inspector* inspector,
                                          const sigmaray_image* frames, size_t count,
                                          sigmaray_error* error) {
  return guarded(error, [&] {
    Instrument& instrument = instrument_of(inspector);
    if (count == 1) throw ArgumentError("the noise needs two or more frames of one still scene");
    instrument.set_noise(count == 0 ? std::vector<InputImage>() : read_images(frames, count));
  });
}

sigmaray_status sigmaray_measure(const sigmaray_inspector* inspector, const sigmaray_image* images,
                                 size_t count, sigmaray_result** result, sigmaray_error* error) {
  return guarded(error, [&] {
    auto& made = cleared(result, "result");
    const Instrument& instrument = instrument_of(inspector);
    if (count != instrument.images_per_result()) {
      throw ArgumentError("count is {}, but the plan takes {}: one image for each view", count,
                          instrument.images_per_result());
    }
    made = new sigmaray_result{HostResult(instrument.measure(read_images(images, count)))};
  });
}

sigmaray_verdict sigmaray_result_verdict(const sigmaray_result* result) {
  return result == nullptr ? SIGMARAY_VERDICT_FAILED : result->contents.verdict();
}

sigmaray_status sigmaray_result_summary(const sigmaray_result* result, sigmaray_summary* summary,
                                        sigmaray_error* error) {
  return guarded(error, [&] {
    const sigmaray_summary& own = required(result, "result").contents.summary();
    write_struct(&own, sizeof own, summary, "summary");
  });
}

sigmaray_status sigmaray_result_characteristic(const sigmaray_result* result, size_t index,
                                               sigmaray_characteristic* characteristic,
                                               sigmaray_error* error) {
  return guarded(error, [&] {
    const sigmaray_characteristic& own = required(result, "result").contents.characteristic(index);
    write_struct(&own, sizeof own, characteristic, "characteristic");
  });
}

sigmaray_status sigmaray_session_new(const sigmaray_inspector* inspector,
                                     sigmaray_session** session, sigmaray_error* error) {
  return guarded(error, [&] {
    auto& made = cleared(session, "session");
    auto recorder = instrument_of(inspector).begin_session();
    made = new sigmaray_session{inspector->instrument, std::move(recorder)};
  });
}

sigmaray_status sigmaray_session_add(sigmaray_session* session, const sigmaray_image* frame,
                                     sigmaray_error* error) {
  return guarded(error, [&] {
    SessionRecorder& recorder = recorder_of(session);
    recorder.add(read_images(frame, 1, recorder.frames() + 1).front());
  });
}

sigmaray_status sigmaray_session_store(sigmaray_session* session, char** json,
                                       sigmaray_error* error) {
  return guarded(error, [&] {
    if (json != nullptr) *json = nullptr;
    const Recording taken = recorder_of(session).finish();
    const std::int64_t id = session->instrument->open_kb().add_session(taken.session);
    session->recorder.reset();
    hand_out(taken.summary(id).dump(), json);
  });
}

sigmaray_status sigmaray_train(sigmaray_inspector* inspector, const char* kind, char** json,
                               sigmaray_error* error) {
  return guarded(error, [&] {
    if (json != nullptr) *json = nullptr;
    hand_out(instrument_of(inspector).train(kind == nullptr ? "" : kind), json);
  });
}

void sigmaray_inspector_free(sigmaray_inspector* inspector) { delete inspector; }
void sigmaray_result_free(sigmaray_result* result) { delete result; }
void sigmaray_session_free(sigmaray_session* session) { delete session; }
void sigmaray_json_free(char* json) { delete[] json; }
