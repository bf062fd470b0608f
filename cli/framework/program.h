#pragma once

#include "cli/command.h"

namespace sigmaray {

// `sigmaray` with all of its commands.
Command program_command();

}  // namespace sigmaray
