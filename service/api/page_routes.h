// The routes that the operator's page needs besides the machine's.
#pragma once

#include <vector>

#include "service/api/routes.h"

namespace sigmaray {

std::vector<Route> with_page_routes(std::vector<Route> others);

}  // namespace sigmaray
