// What all printed reports share: the page, its verdict, its pictures and what it rests on.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "report/html/markup.h"
#include "report/raster/raster.h"

namespace sigmaray {

using ReportFacts = std::vector<std::pair<std::string, std::string>>;  // label and text

// What a report states that no result knows.
struct ReportOrigin {
  std::string plan_file;
  std::string plan_text;  // printed as an appendix
  std::string knowledge_base;
  std::string date = report_date();

  static std::string report_date();  // now, in UTC
};

namespace html {

// Each has its colour and its sign, so that it also reads in grey.
enum class Tone { kGood, kBad, kDoubtful, kNeutral };

std::string_view class_of(Tone tone);
Html badge(Tone tone, std::string_view words);
Html banner(Tone tone, std::string_view verdict, std::string_view detail);

// Those without text are left out.
Html facts(const ReportFacts& rows);

Html figure(const Html& content, std::string_view caption);
// As a JPEG within the page, of 1600 pixels a side at most.
Html picture(const Raster& raster, std::string_view description);

struct Page {
  std::string title;
  std::string subject;
  Html body;
  ReportFacts basis;  // follows the body, with the origin and the software's version
  std::string source_label = "Plan";
};

// The whole file. It has no script and loads nothing.
std::string document(const Page& page, const ReportOrigin& origin);

}  // namespace html
}  // namespace sigmaray
