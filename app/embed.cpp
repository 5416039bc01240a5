// driftmap embed: from a file to coordinates, a picture and a report.
#include "app/batch.h"
#include "app/commands.h"
#include "engine/core/error.h"
#include "engine/data/coordinates.h"
#include "engine/run/report.h"
#include "ui/draw/figure.h"
#include "ui/draw/picture.h"

namespace driftmap {

void embedCommand(const Invocation& invocation) {
    const std::vector<std::string> paths{invocation.output, invocation.image, invocation.report};
    if (std::ranges::all_of(paths, &std::string::empty))
        throw UsageError("There is nothing to write. Name a file with -o, --image or --report.");
    const PictureFormat format = invocation.image.empty() ? PictureFormat::Png : pictureFormatOf(invocation.image);
    invocation.recipe.settings();
    Outputs outputs(paths, invocation.recipe);

    const Run run = embed(invocation.recipe, consoleProgress());
    printNotes(run.notes());
    outputs.write(invocation.output, [&] { return coordinatesCsv(run.data(), run.layout()); });
    outputs.write(invocation.report, [&] { return reportJson(run, consoleProgress()); });
    if (!invocation.image.empty()) {
        withoutDisplay([&] {
            const QSize pixels(invocation.imageSize.first, invocation.imageSize.second);
            const Figure figure{.scenes = {sceneOf(run)}};
            outputs.write(invocation.image, [&] { return encodePicture(figure.picture(pixels), format); });
        });
    }
    outputs.commit();
}

} // namespace driftmap
