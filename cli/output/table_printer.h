// Prints a series of results as tables.
#pragma once

#include <string>

#include "cli/framework/console.h"
#include "report/measurement/result_table.h"

namespace sigmaray {

// The footer follows the first table, and then only those that it differs for.
class TablePrinter {
 public:
  void print(const Result& result) {
    const std::string footer = format_footer(result);
    const bool changed = !footer.empty() && footer != footer_;
    if (changed) footer_ = footer;
    print_output((first_ ? "" : "\n") + format_table(result, {.footer = changed}));
    first_ = false;
  }

 private:
  std::string footer_;
  bool first_ = true;
};

}  // namespace sigmaray
