#include "acquisition/camera/simulated_camera.h"
#include "cli/commands/commands.h"
#include "cli/framework/console.h"
#include "core/error.h"
#include "core/formats/json.h"
#include "report/text/text_table.h"

namespace sigmaray {
namespace {

int cameras(bool json) {
  std::vector<CameraInfo> found = {simulated_camera_info()};
  int status = kExitDone;
  try {
    found = list_cameras();
  } catch (const DataError& error) {
    print_message(error.what());
    status = kExitIncomplete;
  }
  TextTable table({{"Id"}, {"Vendor"}, {"Model"}, {"Address"}, {"Protocol"}});
  std::string lines;
  for (const CameraInfo& camera : found) {
    table.add_row({camera.id, camera.vendor, camera.model, camera.address, camera.protocol});
    const Json object = Json::object({{"format", 1},
                                      {"id", camera.id},
                                      {"vendor", camera.vendor},
                                      {"model", camera.model},
                                      {"address", camera.address},
                                      {"protocol", camera.protocol}});
    lines += object.dump() + "\n";
  }
  print_output(json ? lines : table.str());
  return status;
}

}  // namespace

Command cameras_command() {
  Command command("cameras", "List the cameras that --camera can open");
  command.footer = "The search for GigE Vision cameras broadcasts on every network interface.";
  bool& json = command.runs<bool>(cameras);
  command.flag("--json", json, "Print one line of JSON a camera");
  return command;
}

}  // namespace sigmaray
