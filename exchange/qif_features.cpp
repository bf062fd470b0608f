#include "exchange/qif_parts.h"

namespace sigmaray {
namespace {

std::string feature_tag(ShapeKind kind, std::string_view aspect) {
  const char* shape = kind == ShapeKind::kLine ? "LineFeature" : "PointFeature";
  return std::string(kind == ShapeKind::kCircle ? "CircleFeature" : shape).append(aspect);
}

void add_place(QifNode feature, const Outline& outline) {
  const Shape& shape = outline.shape;
  feature.vector("Location", shape.centre + outline.from * shape.direction);
  if (shape.kind == ShapeKind::kCircle) feature.vector("Normal", {}, 1);
  if (shape.kind != ShapeKind::kLine) return;
  feature.vector("Direction", shape.direction);
  feature.number("Length", outline.to - outline.from);
}

void add_feature(QifNode lists, const QifModel& model, std::size_t index, const Outline& outline) {
  const ElementPlan& element = model.plan->elements[index];
  const auto id = [&](Aspect aspect) { return model.ids.feature(index, aspect); };

  const QifNode definition =
      lists.item("FeatureDefinitions", feature_tag(element.kind, "Definition"))
          .with_id(id(Aspect::kDefinition));
  if (element.kind == ShapeKind::kCircle) {
    definition.text("InternalExternal", "NOT_APPLICABLE");  // an edge does not show its material
    definition.number("Diameter", 2 * outline.shape.radius);
  }

  const QifNode nominal = lists.item("FeatureNominals", feature_tag(element.kind, "Nominal"))
                              .with_id(id(Aspect::kNominal));
  nominal.note("source", model.drawn[index] ? "plan" : "first measurement");
  nominal.text("Name", element.name);
  nominal.reference("FeatureDefinitionId", id(Aspect::kDefinition));
  add_place(nominal, outline);

  const QifNode item =
      lists.item("FeatureItems", feature_tag(element.kind, "Item")).with_id(id(Aspect::kItem));
  item.reference("FeatureNominalId", id(Aspect::kNominal));
  item.text("FeatureName", element.name);
  item.add("DeterminationMode").add("Checked");
}

}  // namespace

void add_features(QifNode document, const QifModel& model) {
  const QifNode lists = document.add("Features");
  for (std::size_t i = 0; i < model.nominals.size(); ++i) {
    if (const auto& nominal = model.nominals[i]) add_feature(lists, model, i, *nominal);
  }
}

void add_measured_features(QifNode results, const QifModel& model, const Result& result,
                           const Outlines& measured, QifId first) {
  for (std::size_t i = 0; i < result.elements.size(); ++i) {
    const ElementResult& element = result.elements[i];
    const std::optional<Outline>& outline = measured[i];
    const QifNode feature =
        results.item("MeasuredFeatures", feature_tag(element.kind, "Measurement"))
            .with_id(first + i);
    if (!outline) feature.note("failure", element.ok() ? "no part frame" : element.failure);
    if (model.nominals[i]) feature.reference("FeatureItemId", model.ids.feature(i, Aspect::kItem));
    feature.text("FeatureName", element.name);
    if (outline) add_place(feature, *outline);
    if (element.ok() && element.kind == ShapeKind::kCircle)
      feature.number("Diameter", 2 * element.fit.radius);
  }
}

}  // namespace sigmaray
