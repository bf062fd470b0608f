#include "acquisition/camera.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "core/json.h"
#include "report/text_table.h"

namespace sigmaray {
namespace {

int cameras(bool json) {
  TextTable table({{"Id"}, {"Vendor"}, {"Model"}, {"Address"}, {"Protocol"}});
  std::string lines;
  for (const CameraInfo& camera : list_cameras()) {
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
  return kExitDone;
}

}  // namespace

Command cameras_command() {
  Command command("cameras", "List the cameras that --camera can open");
  command.footer = "The search for GigE Vision cameras broadcasts on every network interface.";
  bool& json = command.make<bool>();
  command.flag("--json", json, "Print one line of JSON a camera");
  command.action = [&json] { return cameras(json); };
  return command;
}

}  // namespace sigmaray
