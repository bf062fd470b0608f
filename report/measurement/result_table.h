// A result as text for a terminal of 100 columns.
#pragma once

#include <string>

#include "inspection/result.h"

namespace sigmaray {

struct TableOptions {
  bool footer = true;  // a batch may print it only where format_footer() changes
};

// Both end in a line end. Warnings belong to the table, never to the footer.
std::string format_table(const Result& result, const TableOptions& options = {});

// What U rests on: coverage, noise source, model, and what the budget leaves out. It holds no
// figure of the single image, and is empty for an unreadable one.
std::string format_footer(const Result& result);

}  // namespace sigmaray
