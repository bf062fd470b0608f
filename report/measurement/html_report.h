// The printed report of one measurement or of a batch; docs/production/reports.md says what it
// holds.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/diagnostics.h"
#include "inspection/studies/diagnostic_tally.h"
#include "report/html/page.h"
#include "report/measurement/batch_summary.h"
#include "report/measurement/result_writer.h"

namespace sigmaray {

// Its lists have limits, so that neither its memory nor the file grows with the batch.
class MeasurementReport : public ResultWriter {
 public:
  MeasurementReport(const Plan& plan, ReportOrigin origin);

  // Whether add() would show this result in full, and so has use for its pictures.
  bool shows(const Result& result) const;
  void add(const Result& result) override;
  // Of the result that was added last.
  void illustrate(const Html& pictures);
  // Of the run as a whole. The cause that cut it short stands at the top.
  void add_to_run(const Diagnostics& diagnostics) { run_diagnostics_.merge(diagnostics); }
  void cut_short(const std::string& cause) {
    cut_short_ = html::banner(html::Tone::kBad, "The run was cut short", cause);
  }

  std::string finish() override;

 private:
  struct Shown {
    std::size_t number = 0;
    Result result;
    Html pictures;
  };
  struct Listed {
    html::Table table;
    std::size_t count = 0;

    void add(const std::vector<Html>& row);
    Html html() const;
  };
  struct Fact {
    std::string label;
    std::string text;
    std::size_t count = 0;
  };

  void list(const Result& result);
  void tally_basis(const Result& result);
  html::Page single_page() const;
  html::Page batch_page() const;
  Html values_tables() const;
  ReportFacts batch_basis() const;

  ReportOrigin origin_;
  Unit unit_;
  BatchSummary summary_;
  std::optional<Shown> first_;     // that could be read
  std::optional<Shown> doubtful_;  // the first that is undecided, failed in part or nonconforming
  std::string first_name_;
  std::string last_name_;
  std::string last_error_;
  Listed failed_;
  Listed not_conforming_;
  std::vector<std::vector<Html>> values_;  // number, name, then each characteristic
  DiagnosticTally diagnostics_;
  Diagnostics run_diagnostics_;
  Html cut_short_;
  std::vector<std::string> left_out_;
  std::vector<Fact> basis_;
  std::size_t read_ = 0;
};

}  // namespace sigmaray
