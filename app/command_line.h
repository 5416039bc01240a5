// Turns the arguments into what is to be done.
#pragma once

#include "app/figure_options.h"
#include "engine/map/recipe.h"

namespace driftmap {

enum class Command { Window, Embed, PlaceRows, Ablate, Inspect, Devices, Download };

struct Invocation {
    static constexpr int errorsOverlay = 3;

    Command command = Command::Window;
    Recipe recipe;
    int threads = 0;
    std::string output;
    std::string image;
    FigureOptions figure;
    std::string page;
    std::optional<std::vector<std::string>> pageColumns;
    std::optional<double> resolution;
    std::string report;
    std::string markers;
    std::string save;
    std::string newRows;
    std::optional<int> stop;
    std::string data; ///< where a saved map's data is now
    int overlay = -1; ///< a ForcePart, `errorsOverlay`, or none
    std::string gradientImage;
    int historyMegabytes = 256;
    bool quiet = false;
    bool force = false;
    bool keepFormulas = false;
    bool resume = false;
    bool refresh = false;
    bool clusters = false;
    bool trust = false;
    bool doubt = false;
    bool centralities = false;

    bool draws() const { return !image.empty() || !gradientImage.empty() || !page.empty(); }
    bool wantsTrust() const { return trust || overlay == errorsOverlay; }
    bool wantsClusters() const { return clusters || resolution; }
};

/// Empty if the arguments asked only for help, the version or completion, which has then been printed. Throws
/// UsageError.
std::optional<Invocation> parseCommandLine(int argc, const char* const* argv);

} // namespace driftmap
