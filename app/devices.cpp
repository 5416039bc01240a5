// driftmap devices: where the epochs can run.
#include "driftmap/devices.h"

#include "app/batch.h"
#include "app/commands.h"

#include <fmt/format.h>

namespace driftmap {

void devicesCommand() {
    std::string whyNone;
    for (const DeviceInfo& device : devices(&whyNone))
        printResult(fmt::format("{:10} {}\n", device.name, device.description));
    if (!whyNone.empty())
        printNotes({whyNone});
}

} // namespace driftmap
