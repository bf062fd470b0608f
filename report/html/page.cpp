#include "report/html/page.h"

#include <fmt/chrono.h>

#include <array>
#include <sstream>

#include "core/version.h"

namespace sigmaray {

std::string ReportOrigin::report_date() {
  return fmt::format("{:%Y-%m-%d %H:%M:%S} UTC", fmt::gmtime(std::time(nullptr)));
}

namespace html {
namespace {

// The content is 180 mm wide on A4 and 186 mm on Letter; the paper's size is left to the printer.
constexpr std::string_view kStyleSheet = R"css(
@page { margin: 14mm 15mm 16mm;
  @bottom-right { content: "Page " counter(page) " of " counter(pages);
    font: 7.5pt Arial, sans-serif; color: #566070 } }
* { box-sizing: border-box; -webkit-print-color-adjust: exact; print-color-adjust: exact }
body { font: 8.5pt/1.3 "Helvetica Neue", Arial, "Liberation Sans", sans-serif; color: #181e28;
  background: #fff; margin: 0; overflow-wrap: anywhere; font-variant-numeric: tabular-nums }
@media screen { body { max-width: 186mm; margin: 10mm auto; zoom: 1.3 } }
header { display: flex; justify-content: space-between; align-items: end; gap: 8mm;
  border-bottom: 1.5pt solid #1d3f6e; padding-bottom: 2mm }
header p { margin: 0; font-size: 10pt }
header .note { flex: none; text-align: right; margin: 0 }
h1 { font-size: 18pt; margin: 0; color: #1d3f6e }
h2 { font-size: 11.5pt; margin: 5.5mm 0 1.5mm; color: #1d3f6e; break-after: avoid }
h3 { font-size: 9pt; margin: 0 0 .5mm; break-after: avoid }
p, ul { margin: 1.5mm 0 }
ul { padding-left: 4.5mm }
.note, figcaption, small { font-size: 7.5pt; color: #566070 }
small { display: block }
table { border-collapse: collapse; width: 100% }
table + table { margin-top: 3mm }
th, td { text-align: left; padding: .9mm 1.4mm; border-bottom: .5pt solid #d8dde4 }
th { font-size: 7.5pt; color: #566070; overflow-wrap: normal }
thead th { border-bottom: .75pt solid #566070; vertical-align: bottom }
td:not(.n) { min-width: 17mm }
td:first-child { min-width: 28mm }
td svg { max-width: none }
.limits { text-align: center }
tr, figure, li, p, .card { break-inside: avoid }
.n { text-align: right; white-space: nowrap }
th.n { white-space: normal }
.card th { white-space: nowrap }
.value { white-space: normal; overflow-wrap: normal }
.facts th { width: 30mm; vertical-align: top }
.good { color: #0f6b3e } .bad { color: #b81d1d } .doubtful { color: #8f5400 }
.neutral { color: #1d3f6e }
.badge { font-weight: bold; white-space: nowrap }
.banner { margin: 3.5mm 0; padding: 2.2mm 3.5mm; border-left: 1.6mm solid; background: #f2f4f7 }
.banner .badge { font-size: 13pt }
.banner p { margin: 0; color: #181e28 }
figure { margin: 2mm 0; text-align: center }
img { max-width: 100%; max-height: 125mm }
.cards { display: grid; grid-template-columns: 1fr 1fr; gap: 4mm 7mm; margin-top: 2mm }
.card { min-width: 0 }
.card td, .card th { padding: .4mm 1.2mm; font-size: 7.5pt }
.card p { margin: .5mm 0 }
svg { display: block; margin: 0 auto; max-width: 100% }
svg text { font-size: 9px; fill: #566070 }
svg .name { font-size: 10.5px; font-weight: bold; fill: #181e28 }
.zone { fill: #cfe8d8 } .guard { fill: #f7dca6 } .track { fill: #eceff3 } .band { fill: #b4cbe8 }
.solid { fill: currentColor } .grid { stroke: #d8dde4; stroke-width: .7 }
.limit { stroke: #181e28; stroke-width: 1 }
.dashed { stroke: #566070; stroke-width: .8; stroke-dasharray: 3 2 }
.stroke { stroke: currentColor; stroke-width: 1.3; fill: none }
.fit { stroke: #e07b00; stroke-width: 1; fill: none }
.mirrored { stroke: #bcc5d1; stroke-width: 2.8; stroke-linejoin: round; fill: none }
.corrected { stroke: #e07b00; stroke-width: 1.6 }
.detected { stroke: #181e28; stroke-width: .9; stroke-dasharray: 3 3 }
.lead { break-inside: avoid; break-after: avoid }
code { font: 95% "DejaVu Sans Mono", Consolas, monospace; background: #eceff3;
  padding: 0 .6mm; white-space: nowrap }
.source { columns: 3; column-gap: 5mm; column-rule: .5pt solid #d8dde4;
  font: 6pt/1.3 "DejaVu Sans Mono", Consolas, monospace; white-space: pre-wrap }
.source div { min-height: .6em; padding-left: 2em; text-indent: -2em }
)css";

Html source_listing(const std::string& text) {
  constexpr int kMaxLines = 900;
  constexpr std::size_t kMaxBytes = 60'000;
  std::istringstream stream(text);
  Html lines;
  int shown = 0;
  int count = 0;
  std::size_t bytes = 0;
  for (std::string line; std::getline(stream, line);) {
    bytes += line.size();
    if (++count > kMaxLines || bytes > kMaxBytes) continue;
    lines += tag("div", line);
    ++shown;
  }
  if (count == 0) return {};
  Html listing = tag("div", "source", lines);
  if (shown < count) listing += note(fmt::format("Shortened: {} of {} lines.", shown, count));
  return listing;
}

}  // namespace

std::string_view class_of(Tone tone) {
  constexpr std::array kClasses{"good", "bad", "doubtful", "neutral"};
  return kClasses.at(static_cast<std::size_t>(tone));
}

Html badge(Tone tone, std::string_view words) {
  constexpr std::array kSigns{"✓ ", "✗ ", "? ", ""};
  return tag("span", fmt::format("badge {}", class_of(tone)),
             Html(kSigns.at(static_cast<std::size_t>(tone))) + words);
}

Html banner(Tone tone, std::string_view verdict, std::string_view detail) {
  return tag("div", fmt::format("banner {}", class_of(tone)),
             badge(tone, verdict) + tag("p", detail));
}

Html facts(const ReportFacts& rows) {
  Html table;
  for (const auto& [label, text] : rows) {
    if (!text.empty()) table += tag("tr", tag("th", label) + tag("td", text));
  }
  return table.empty() ? table : tag("table", "facts", tag("tbody", table));
}

Html figure(const Html& content, std::string_view caption) {
  return content.empty() ? content : tag("figure", content + tag("figcaption", caption));
}

std::string document(const Page& page, const ReportOrigin& origin) {
  const std::string software = fmt::format("Sigmaray {}", software_version());
  ReportFacts basis{{page.source_label, origin.plan_file},
                    {"Knowledge base", origin.knowledge_base}};
  basis.insert(basis.end(), page.basis.begin(), page.basis.end());
  basis.insert(basis.end(), {{"Software", software}, {"Report made", origin.date}});
  const Html header =
      tag("header", tag("div", tag("h1", page.title) + tag("p", page.subject)) +
                        tag("div", "note", tag("div", software) + tag("div", origin.date)));
  const Html body = header + page.body + section("What the figures rest on", facts(basis)) +
                    section(page.source_label + " as read", source_listing(origin.plan_text));
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\"/>\n"
      "<meta http-equiv=\"Content-Security-Policy\" "
      "content=\"default-src 'none'; img-src data:; style-src 'unsafe-inline'\"/>\n"
      "<meta name=\"viewport\" content=\"width=device-width\"/>\n"
      "{}\n<style>{}</style></head>\n{}</html>\n",
      tag("title", page.title + ": " + page.subject).markup(), kStyleSheet,
      tag("body", body).markup());
}

}  // namespace html
}  // namespace sigmaray
