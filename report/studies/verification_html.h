// A verification as a printed report.
#pragma once

#include <string>

#include "inspection/studies/verification.h"
#include "report/html/page.h"

namespace sigmaray {

// `picture` is that of the verification's first result.
std::string format_html(const Verification& verification, const Html& picture,
                        const ReportOrigin& origin);

}  // namespace sigmaray
