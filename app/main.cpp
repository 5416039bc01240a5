// Starts the chosen command, and turns its failures into messages and exit statuses.
#include "app/commands.h"
#include "app/console.h"
#include "app/wording.h"
#include "engine/base/core/error.h"
#include "engine/base/core/limits.h"
#include "engine/base/kernels/instruction_set.h"
#include "engine/base/platform/process.h"

#include <cstdlib>

int main(int argc, char** argv) {
    using namespace driftmap;
    reserveStandardStreams();
    surviveFileSizeLimit();
    removeFilesIfInterrupted();
    try {
        const std::optional<Invocation> invocation = parseCommandLine(argc, argv);
        if (!invocation)
            return 0;
        if (invocation->quiet)
            beQuiet();
        const ThreadScope threads(invocation->threads);
        if (const char* limit = std::getenv("DRIFTMAP_ISA"))
            limitInstructionSet(limit);
        if (invocation->command != Command::Window)
            smallestMappedFile() = 32'000'000;
        downloadNamedModels(invocation->recipe);
        switch (invocation->command) {
        case Command::Download:
            downloadCommand(*invocation);
            break;
        case Command::Window:
            windowCommand(*invocation);
            break;
        case Command::Ablate:
            ablateCommand(*invocation);
            break;
        case Command::Inspect:
            inspectCommand(*invocation);
            break;
        case Command::PlaceRows:
            placeCommand(*invocation);
            break;
        case Command::Devices:
            devicesCommand();
            break;
        case Command::Embed:
            embedCommand(*invocation);
            break;
        }
        return 0;
    } catch (const UsageError& error) {
        printError(error.message().worded(asFlag) + "\nSee driftmap --help.");
        return 2;
    } catch (const std::exception& error) {
        printError(describe(error).worded(asFlag));
        return 1;
    }
}
