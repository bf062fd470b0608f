// Joins sessions that continue each other into runs. Drift shows between such sessions as well as
// within them, and each alone would show only a part of it.
//
// Assumes: sessions in the order of their recording.
// Valid: for sessions of one plan, with blur and contrast alike within 5 %, and no step in the
//   edges from the last frame of one to the first of the next.
// Source: our own; test suite Train.
#pragma once

#include <optional>
#include <vector>

#include "knowledgebase/scatter/scatter.h"

namespace sigmaray {

class SessionRuns {
 public:
  // `scatter` is the session's own, and has rays.
  void add(const Session& session, const SessionScatter& scatter);

  // Every frame that was added is in one of them.
  std::vector<SessionScatter> finish() &&;

 private:
  bool is_continued_by(const Session& next, const SessionScatter& scatter) const;
  void close();

  std::vector<SessionScatter> runs_;  // the last is that of `last_` alone until close()
  std::optional<Session> run_;
  Session last_;
};

}  // namespace sigmaray
