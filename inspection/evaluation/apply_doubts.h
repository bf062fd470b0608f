// What a result's diagnostics do to its decisions.
#pragma once

#include "inspection/result.h"

namespace sigmaray {

// Lowers what the plan accepts to notes. A characteristic that rests on a remaining doubt is then
// at best undecided.
void apply_doubts(const Plan& plan, Result& result);

}  // namespace sigmaray
