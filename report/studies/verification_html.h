// A verification as a printed report.
#pragma once

#include <string>

#include "inspection/verification.h"
#include "report/html_page.h"

namespace sigmaray {

// `picture` is that of the verification's first result.
std::string format_html(const Verification& verification, const Html& picture,
                        const ReportOrigin& origin);

}  // namespace sigmaray
