/* A host in C. It stands in for a CMM's software, and its camera is simulated: a backlit pin of
 * 0.805 mm. Build: cc host.c -Iplugin/include -Lbuild/release/lib -lsigmaray -lm */
#include <math.h>
#include <sigmaray/sigmaray.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 160, FRAMES = 10 };

static const char plan[] =
    "unit = 'mm'\n"
    "scale = {pixel_size_um = 10, u_pixel_size_um = 0.002}\n"
    "optics = {light = 'diffuse', gamma = 1, thickness = 0}\n"
    "[[element]]\n"
    "name = 'pin'\n"
    "kind = 'circle'\n"
    "center = [80, 80]\n"
    "radius = 40\n"
    "[[characteristic]]\n"
    "name = 'pin diameter'\n"
    "kind = 'diameter'\n"
    "of = ['pin']\n"
    "nominal = 0.8\n"
    "tolerance = [-0.01, 0.01]\n";

static sigmaray_image grab(uint8_t* pixels) {
  for (int y = 0; y < SIDE; ++y) {
    for (int x = 0; x < SIDE; ++x) {
      const double outside_px = hypot(x - 80.3, y - 79.6) - 40.25;
      const int noise = rand() % 3 + rand() % 3 + rand() % 3 - 3;
      pixels[y * SIDE + x] = (uint8_t)(lround(115 + 85 * erf(outside_px / 1.7)) + noise);
    }
  }
  const sigmaray_image image = {.struct_size = sizeof image,
                                .pixels = pixels,
                                .stride_bytes = SIDE,
                                .width = SIDE,
                                .height = SIDE,
                                .bytes_per_pixel = 1,
                                .bits = 8};
  return image;
}

static sigmaray_status print(const sigmaray_result* result, sigmaray_error* error) {
  sigmaray_summary summary = {.struct_size = sizeof summary};
  sigmaray_status status = sigmaray_result_summary(result, &summary, error);
  if (status != SIGMARAY_OK) return status;
  for (size_t i = 0; i < summary.characteristic_count; ++i) {
    sigmaray_characteristic each = {.struct_size = sizeof each};
    status = sigmaray_result_characteristic(result, i, &each, error);
    if (status != SIGMARAY_OK) return status;
    if (each.measured) {
      printf("%s: %.6f %s, U = %.6f\n", each.name, each.value, each.unit, each.expanded_u);
    } else {
      printf("%s: %s\n", each.name, each.status);
    }
  }
  for (size_t i = 0; i < summary.warning_count; ++i) printf("warning: %s\n", summary.warnings[i]);
  puts(summary.decision == SIGMARAY_CONFORMING ? "accepted" : "held back");
  return SIGMARAY_OK;
}

int main(void) {
  static uint8_t buffers[FRAMES][SIDE * SIDE];
  sigmaray_image frames[FRAMES];
  for (int i = 0; i < FRAMES; ++i) frames[i] = grab(buffers[i]);

  const sigmaray_settings settings = {.struct_size = sizeof settings, .plan_text = plan};
  sigmaray_inspector* inspector = NULL;
  sigmaray_result* result = NULL;
  sigmaray_error error;
  sigmaray_status status = sigmaray_inspector_new(&settings, &inspector, &error);
  if (status == SIGMARAY_OK) status = sigmaray_set_noise_frames(inspector, frames, FRAMES, &error);
  if (status == SIGMARAY_OK) {
    const sigmaray_image part = grab(buffers[0]);
    status = sigmaray_measure(inspector, &part, 1, &result, &error);
  }
  if (status == SIGMARAY_OK) status = print(result, &error);
  if (status != SIGMARAY_OK) fprintf(stderr, "%s\n", error.message);

  sigmaray_result_free(result);
  sigmaray_inspector_free(inspector);
  return status == SIGMARAY_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
