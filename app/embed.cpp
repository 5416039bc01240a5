// driftmap embed: from a file to coordinates, pictures and a report.
#include "app/batch.h"
#include "app/commands.h"
#include "engine/core/error.h"
#include "engine/data/coordinates.h"
#include "engine/run/report.h"
#include "ui/draw/figure.h"
#include "ui/draw/gradient_plot.h"

namespace driftmap {

namespace {

void writePictures(const Invocation& invocation, const Run& run, Outputs& outputs) {
    const QSize pixels(invocation.imageSize.first, invocation.imageSize.second);
    outputs.write(invocation.image, [&] {
        Look look;
        look.suit(run.data().kind());
        if (invocation.overlay >= 0)
            look.overlay = static_cast<ForcePart>(invocation.overlay);
        return encodePicture(Figure{{sceneOf(run, look)}}.picture(pixels), pictureFormatOf(invocation.image));
    });
    outputs.write(invocation.gradientImage, [&] {
        GradientPlot plot{GradientPanel::published()};
        plot.panels.insert(plot.panels.begin(),
                           GradientPanel::of(run.moment(), PointForces(run.moment()).weight, true));
        return encodePicture(plot.picture(pixels, {}), pictureFormatOf(invocation.gradientImage));
    });
}

} // namespace

void embedCommand(const Invocation& invocation) {
    const std::vector<std::string> paths{invocation.output, invocation.image, invocation.gradientImage,
                                         invocation.report};
    if (std::ranges::all_of(paths, &std::string::empty))
        throw UsageError("There is nothing to write. Name a file with -o, --image or --report.");
    for (const std::string& picture : {invocation.image, invocation.gradientImage})
        if (!picture.empty())
            pictureFormatOf(picture);
    invocation.recipe.check();
    Outputs outputs(paths, invocation.recipe);

    const Run run = embed(invocation.recipe, consoleProgress());
    printNotes(run.notes());
    outputs.write(invocation.output, [&] { return coordinatesCsv(run.data(), run.layout(), invocation.keepFormulas); });
    outputs.write(invocation.report, [&] { return reportJson(run, consoleProgress()); });
    if (!invocation.image.empty() || !invocation.gradientImage.empty())
        withoutDisplay([&] { writePictures(invocation, run, outputs); });
    outputs.commit();
}

} // namespace driftmap
