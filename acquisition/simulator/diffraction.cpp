// All spectra are Fourier coefficients over one period: the image and its margin. The mask is drawn
// by the ideal renderer, whose Gaussian stops aliasing and is divided out again. Fields and
// intensities are band-limited, so their grids need only be as fine as the cut-off asks.
#include "acquisition/simulator/diffraction.h"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "acquisition/require_range.h"
#include "acquisition/simulator/mask.h"
#include "acquisition/simulator/source_points.h"

namespace sigmaray {
namespace {

using Spectrum = cv::Mat_<cv::Complexf>;

constexpr double kMaskBlur = 1;      // in samples
constexpr double kMaskBand = 0.35;   // in cycles a sample; up to here aliases stay below 0.1 %
constexpr double kLeastCycles = 76;  // of the cut-off in a period, so that the pupil is round

int wrapped(int index, int count) { return (index % count + count) % count; }

// What a Gaussian blur and a square pixel leave of a frequency, in cycles a pixel.
double pixel_transfer(double frequency, double blur) {
  const double angle = std::numbers::pi * frequency;
  return std::exp(-2 * square(angle * blur)) * (angle == 0 ? 1 : std::sin(angle) / angle);
}

// How far all shapes stay from the image's border; negative if one crosses it.
double clearance_px(const Scene& scene) {
  double least = std::max(scene.width, scene.height);
  const auto include = [&](Vec2 point) {
    const Vec2 seen = scene.seen(point);
    least = std::min({least, seen.x, seen.y, scene.width - seen.x, scene.height - seen.y});
  };
  for (const Disc& disc : scene.discs) {
    for (int i = 0; i < 16; ++i) include(disc.point_at(i * std::numbers::pi / 8));
  }
  for (const Bar& bar : scene.bars) {
    for (const double along : {-0.5, 0.5}) {
      for (const double across : {-0.5, 0.5}) include(bar.point_at(along, across));
    }
  }
  return least;
}

// The grids along x or y.
struct PeriodAxis {
  PeriodAxis(int image_px, double padding_px, const Optics& optics)
      : period(cv::getOptimalDFTSize(
            static_cast<int>(std::max(image_px + padding_px, kLeastCycles / optics.cutoff)))),
        margin((period - image_px) / 2),
        pupil(optics.cutoff / 2 * period),
        band(static_cast<int>(2 * pupil) + 1),
        mask_band(optics.source
                      ? static_cast<int>(pupil * (1 + *optics.source + norm(optics.tilt))) + 3
                      : band),
        mask_samples(cv::getOptimalDFTSize(static_cast<int>(mask_band / kMaskBand))),
        field_samples(cv::getOptimalDFTSize(2 * band + 1)) {}

  // The most frequencies that the pupil passes.
  int span() const { return band + 2; }

  int period;    // in pixels
  int margin;    // before the image
  double pupil;  // its radius, in cycles a period like the bands
  int band;      // of the intensity
  int mask_band;
  int mask_samples;
  int field_samples;
};

struct Period {
  PeriodAxis x;
  PeriodAxis y;

  float pupil() const { return static_cast<float>(std::min(x.pupil, y.pupil)); }
};

Period period_of(const Scene& scene) {
  const Optics& optics = *scene.optics;
  // An edge's light falls as 0.065 / (cut-off x distance), which is 0.3 % at the first term.
  const double reach_px = (24 + 4 * std::abs(optics.defocus_waves)) / optics.cutoff +
                          4 * scene.blur_px + optics.wall_px;
  const double clear_px = clearance_px(scene) - optics.wall_px;
  const double padding_px = clear_px < 0 ? 2 * reach_px : std::max(reach_px - clear_px, 16.0);
  return {{scene.width, padding_px, optics}, {scene.height, padding_px, optics}};
}

// Calls visit(column, row, factor) for each frequency up to the bands, with the product of the
// axes' factors.
template <typename Factor, typename Visit>
void for_frequencies(const Period& period, int PeriodAxis::*band, Factor factor, Visit visit) {
  const int columns = period.x.*band;
  std::vector<double> across;
  for (int u = -columns; u <= columns; ++u) across.push_back(factor(period.x, u));
  for (int v = -(period.y.*band); v <= period.y.*band; ++v) {
    const double down = factor(period.y, v);
    for (int u = -columns; u <= columns; ++u) {
      visit(u, v, static_cast<float>(down * across[u + columns]));
    }
  }
}

cv::Complexf& coefficient(Spectrum& spectrum, int u, int v) {
  return spectrum(wrapped(v, spectrum.rows), wrapped(u, spectrum.cols));
}

// Frequency 0 lies in the middle of the result.
Spectrum mask_spectrum(const Scene& scene, Scene shapes, const Period& period) {
  shapes.width = period.x.mask_samples;
  shapes.height = period.y.mask_samples;
  shapes.blur_px = kMaskBlur;
  shapes.lens = [&](Vec2 point) {
    const Vec2 seen = scene.seen(point);
    return Vec2{(seen.x + period.x.margin) * period.x.mask_samples / period.x.period,
                (seen.y + period.y.margin) * period.y.mask_samples / period.y.period};
  };
  std::vector<float> samples = render_ideal(shapes);
  Spectrum all;
  cv::dft(cv::Mat(shapes.height, shapes.width, CV_32F, samples.data()), all,
          cv::DFT_COMPLEX_OUTPUT | cv::DFT_SCALE);
  Spectrum spectrum(2 * period.y.mask_band + 1, 2 * period.x.mask_band + 1);
  const auto restore = [](const PeriodAxis& axis, int k) {
    return 1 / pixel_transfer(1.0 * k / axis.mask_samples, kMaskBlur);
  };
  for_frequencies(period, &PeriodAxis::mask_band, restore, [&](int u, int v, float factor) {
    spectrum(v + period.y.mask_band, u + period.x.mask_band) = coefficient(all, u, v) * factor;
  });
  return spectrum;
}

// The overlap of two pupils, `frequency` cut-offs apart, with the phase between them.
double diffuse_transfer(double frequency, double defocus_waves) {
  constexpr int kSteps = 64;
  const double step = std::acos(std::min(frequency, 1.0)) / kSteps;
  double sum = 0;
  for (int i = 0; i < kSteps; ++i) {
    const double x = std::cos((i + 0.5) * step);
    sum +=
        (1 - x * x) * std::cos(8 * std::numbers::pi * defocus_waves * frequency * (x - frequency));
  }
  return 4 / std::numbers::pi * sum * step;
}

Spectrum diffuse_intensity(const Spectrum& mask, const Period& period, const Optics& optics) {
  constexpr int kEntries = 256;
  std::vector<double> table(kEntries + 2);
  for (int i = 0; i < kEntries; ++i) {
    table[i] = diffuse_transfer(1.0 * i / kEntries, optics.defocus_waves);
  }
  Spectrum intensity(mask.size());
  const auto one = [](const PeriodAxis&, int) { return 1.0; };
  for_frequencies(period, &PeriodAxis::band, one, [&](int u, int v, float) {
    const double place =
        kEntries * std::min(norm({u / period.x.pupil, v / period.y.pupil}) / 2, 1.0);
    const int i = static_cast<int>(place);
    const auto transfer = static_cast<float>(table[i] + (place - i) * (table[i + 1] - table[i]));
    coefficient(intensity, u, v) = mask(v + period.y.band, u + period.x.band) * transfer;
  });
  return intensity;
}

// The frequencies along one axis that the pupil may pass for one source point.
struct PupilSpan {
  PupilSpan(const PeriodAxis& axis, double direction, double defocus_waves) {
    const int lowest = static_cast<int>(std::floor((-1 - direction) * axis.pupil));
    first = lowest + axis.mask_band;
    for (int k = lowest; k < lowest + axis.span(); ++k) {
      const double height = square(k / axis.pupil + direction);
      const double phase = 2 * std::numbers::pi * defocus_waves * height;
      squares.push_back(static_cast<float>(height));
      phases.emplace_back(static_cast<float>(std::cos(phase)), static_cast<float>(std::sin(phase)));
    }
  }

  int first = 0;               // in the mask's spectrum
  std::vector<float> squares;  // of the distance from the pupil's centre
  std::vector<cv::Complexf> phases;
};

// The pupil's rim is one frequency step wide, which keeps the field from reaching the next period.
float pupil_amplitude(float radius_squared, float pupil) {
  return std::clamp(0.5F + (1 - radius_squared) * pupil / 2, 0.0F, 1.0F);
}

// Puts what the pupil passes of one source point's light into the corner of `passed`, conjugated
// for a forward transform, which can skip the empty rows. Neither changes the intensity. Returns
// the light that the soft rim loses; a sharp one would spread it far from the edges.
double pass_pupil(const Spectrum& mask, const Period& period, double defocus_waves,
                  const SourcePoint& point, Spectrum& passed) {
  const PupilSpan across(period.x, point.direction.x, defocus_waves);
  const PupilSpan down(period.y, point.direction.y, defocus_waves);
  const float pupil = period.pupil();
  const auto strength = static_cast<float>(std::sqrt(point.weight));
  float lost = 0;
  for (int v = 0; v < period.y.span(); ++v) {
    const cv::Complexf* from = &mask(down.first + v, across.first);
    const cv::Complexf row_factor = down.phases[v] * strength;
    cv::Complexf* to = passed[v];
    for (int u = 0; u < period.x.span(); ++u) {
      const float amplitude = pupil_amplitude(across.squares[u] + down.squares[v], pupil);
      const cv::Complexf order = from[u] * across.phases[u] * row_factor;
      to[u] = order.conj() * amplitude;
      lost += amplitude * (1 - amplitude) * (order.re * order.re + order.im * order.im);
    }
  }
  return lost;
}

Spectrum abbe_intensity(const Spectrum& mask, const Period& period, const Optics& optics) {
  Spectrum passed(period.y.field_samples, period.x.field_samples, cv::Complexf());
  Spectrum field;
  cv::Mat squares = cv::Mat::zeros(passed.size(), CV_32FC2);
  double lost = 0;
  double open = 0;  // the intensity without a part
  for (const SourcePoint& point : source_points(*optics.source, optics.tilt)) {
    lost += pass_pupil(mask, period, optics.defocus_waves, point, passed);
    cv::dft(passed, field, 0, period.y.span());
    cv::accumulateSquare(field, squares);
    const auto height = static_cast<float>(dot(point.direction, point.direction));
    open += point.weight * pupil_amplitude(height, period.pupil());
  }
  cv::Mat sum;
  cv::transform(squares, sum, cv::Matx13d(1, 1, lost) * (1 / open));
  Spectrum intensity;
  cv::dft(sum, intensity, cv::DFT_COMPLEX_OUTPUT | cv::DFT_SCALE);
  return intensity;
}

}  // namespace

void require_diffractable(const Scene& scene) {
  require_range("the number of shapes with diffraction",
                static_cast<double>(scene.discs.size() + scene.bars.size()), 0, 20000);
  const auto [x, y] = period_of(scene);
  const Optics& optics = *scene.optics;
  const std::size_t points = optics.source ? source_points(*optics.source, optics.tilt).size() : 0;
  constexpr double kMaxSamples = 4e7;  // about 1 GB
  constexpr double kMaxWork = 1e9;     // about half a minute
  if (std::max(1.0 * x.mask_samples * y.mask_samples, 1.0 * x.period * y.period) > kMaxSamples ||
      static_cast<double>(points) * x.field_samples * y.field_samples > kMaxWork) {
    throw SettingsError(
        "{} x {} pixels are too many for these optics; choose a smaller image, cut-off or source",
        scene.width, scene.height);
  }
}

std::vector<float> render_diffracted(const Scene& scene) {
  const Optics& optics = *scene.optics;
  const Period period = period_of(scene);
  const Mask mask = mask_of(scene);
  const Spectrum object = mask_spectrum(scene, mask.shapes, period);
  Spectrum intensity = optics.source ? abbe_intensity(object, period, optics)
                                     : diffuse_intensity(object, period, optics);
  // What the pixels cannot resolve folds back, as it does on a sensor.
  Spectrum sampled(period.y.period, period.x.period, cv::Complexf());
  const auto blur = [&](const PeriodAxis& axis, int k) {
    return pixel_transfer(1.0 * k / axis.period, scene.blur_px);
  };
  for_frequencies(period, &PeriodAxis::band, blur, [&](int u, int v, float factor) {
    coefficient(sampled, u, v) += coefficient(intensity, u, v) * factor;
  });
  cv::Mat shares;
  cv::dft(sampled, shares, cv::DFT_INVERSE | cv::DFT_REAL_OUTPUT);
  std::vector<float> greys(static_cast<std::size_t>(scene.width) * scene.height);
  shares(cv::Rect(period.x.margin, period.y.margin, scene.width, scene.height))
      .convertTo(cv::Mat(scene.height, scene.width, CV_32F, greys.data()), CV_32F,
                 mask.bright_grey - mask.dark_grey, mask.dark_grey);
  return greys;
}

}  // namespace sigmaray
