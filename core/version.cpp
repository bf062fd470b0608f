#include "core/version.h"

namespace sigmaray {

const char* software_version() { return SIGMARAY_VERSION; }

}  // namespace sigmaray
