// QIF describes a feature or characteristic in four aspects: its definition, its nominal, the item
// to be inspected and, for each result, a measurement.
#pragma once

#include "exchange/outlines.h"
#include "exchange/qif_node.h"

namespace sigmaray {

enum class Aspect { kDefinition, kNominal, kItem, kDatums };

// The ids of what the plan holds. Results take those above last().
class QifIds {
 public:
  static constexpr QifId kStandard = 1;

  explicit QifIds(const Plan& plan)
      : elements_(plan.elements.size()), characteristics_(plan.characteristics.size()) {}

  QifId feature(std::size_t index, Aspect aspect) const {
    return kStandard + 1 + kAspects * index + static_cast<QifId>(aspect);
  }
  QifId characteristic(std::size_t index, Aspect aspect) const {
    return feature(elements_ + index, aspect);
  }
  QifId last() const { return characteristic(characteristics_ - 1, Aspect::kDatums); }

 private:
  static constexpr QifId kAspects = 4;

  std::size_t elements_;
  std::size_t characteristics_;
};

// The plan's side of a document. An element without a nominal outline is no feature in it.
struct QifModel {
  const Plan* plan = nullptr;
  Outlines nominals;
  std::vector<bool> drawn;  // for each element: its nominal is the plan's and not a measured one
  QifIds ids;
};

void add_features(QifNode document, const QifModel& model);
// Their ids count up from `first`, in the plan's order.
void add_measured_features(QifNode results, const QifModel& model, const Result& result,
                           const Outlines& measured, QifId first);

void add_datum_frames(QifNode document, const QifModel& model);
void add_characteristics(QifNode document, const QifModel& model);
// `first_feature` is the id of the result's first measured feature, if it has any.
void add_measured_characteristic(QifNode list_parent, const QifModel& model, std::size_t index,
                                 const CharacteristicResult& characteristic, QifId id,
                                 std::optional<QifId> first_feature);

}  // namespace sigmaray
