#pragma once

#include "cli/framework/command.h"

namespace sigmaray {

// `sigmaray` with all of its commands.
Command program_command();

}  // namespace sigmaray
