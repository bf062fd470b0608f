#pragma once

namespace sigmaray {

const char* software_version();

}  // namespace sigmaray
