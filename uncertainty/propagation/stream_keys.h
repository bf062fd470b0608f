// Gives each error its own random stream, keyed by the seed and by what the error is, not by its
// place in the budget. So a new term leaves the draws of all other sources as they were.
//
// Assumes: the sources keep their names; a renamed one gets other draws.
// Valid: for errors that differ in source, kind, first point or term. Those that are alike in all
//   of these are told apart by their order.
// Source: our own; test suite Propagation.
#pragma once

#include <map>

#include "core/random_stream.h"
#include "uncertainty/propagation/problem.h"

namespace sigmaray {

class StreamKeys {
 public:
  explicit StreamKeys(std::uint64_t seed) : seed_(seed) {}

  std::uint64_t next(const Scatter& error) { return next(key_of(error.source, "each point")); }
  std::uint64_t next(const CommonError& error) {
    return next(subkey(key_of(error.source, "common"), error.first));
  }
  std::uint64_t next(const AddedError& error) {
    return next(named_subkey(key_of(error.source, "added"), error.term));
  }

 private:
  std::uint64_t key_of(ErrorSource source, std::string_view kind) const {
    return named_subkey(named_subkey(seed_, name_of(source)), kind);
  }
  std::uint64_t next(std::uint64_t key) { return subkey(key, counts_[key]++); }

  std::uint64_t seed_;
  std::map<std::uint64_t, std::uint64_t> counts_;
};

}  // namespace sigmaray
