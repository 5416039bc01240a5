// driftmap embed: from a file or a saved map to coordinates, pictures and a report.
#include "app/batch.h"
#include "app/commands.h"
#include "app/wording.h"
#include "engine/core/error.h"
#include "engine/document/coordinates.h"
#include "engine/document/report.h"
#include "engine/document/saved_map.h"
#include "engine/settings/rules.h"
#include "ui/draw/figure.h"
#include "ui/draw/gradient_plot.h"

#include <iostream>

namespace driftmap {

namespace {

struct Embedded {
    SavedMap map;
    std::optional<Run> run; ///< empty if a saved map was only read

    void finish(const Invocation& invocation, const std::vector<PlannedChange>& changes) {
        map.pending = complete(run.value(), Script(changes), consoleProgress(), invocation.stop).pending();
        map.run = run->state();
    }
};

void requirePicturesDrawable(const Invocation& invocation, const Settings& settings) {
    if (!invocation.image.empty() || !invocation.gradientImage.empty())
        requireDrawable(settings);
}

Embedded embedData(const Invocation& invocation) {
    if (invocation.resume || !invocation.data.empty())
        throw UsageError("--continue and --data are for saved maps.");
    const Recipe& recipe = invocation.recipe;
    const auto data = std::make_shared<Dataset>(
        invocation.save.empty() ? loadDataset(recipe.path, recipe.import, consoleProgress())
                                : loadCheckedDataset(recipe.path, recipe.import, consoleProgress()));
    const Settings settings = recipe.settings(data->shape());
    requirePicturesDrawable(invocation, settings);
    std::cerr << data->describeReading() << '\n';
    Embedded result{{data, std::string(recipe.presetFor(data->kind()).name), {}},
                    Run(Stages(numbersOf(data)), settings, consoleProgress())};
    result.finish(invocation, recipe.changes);
    return result;
}

Embedded embedSaved(const Invocation& invocation, const std::vector<std::string>& outputs) {
    const Recipe& recipe = invocation.recipe;
    recipe.requireOnlyChanges();
    Embedded result{readSavedMap(recipe.path), {}};
    SavedMap& map = result.map;
    requirePicturesDrawable(invocation, map.run.settings);
    recipe.applyDevice(map.run);
    for (const std::string& output : outputs)
        if (!output.empty())
            requireNotInput(output, invocation.data.empty() ? map.data->path : invocation.data, map.data->options);
    const bool goesOn = invocation.resume || invocation.stop || !recipe.changes.empty();
    if (!goesOn && invocation.report.empty() && invocation.gradientImage.empty() && invocation.overlay < 0 &&
        invocation.data.empty())
        return result;
    Resumed resumed = resumeWithData(map, invocation.data);
    result.run = std::move(resumed.run);
    map.data = std::move(resumed.data);
    for (const PlannedChange& change : recipe.changes)
        if (change.epoch.value_or(map.run.epoch) < map.run.epoch)
            throw UsageError("--at " + change.text() + " lies before the saved epoch, " +
                             std::to_string(map.run.epoch) + '.');
    map.pending.insert(map.pending.end(), recipe.changes.begin(), recipe.changes.end());
    Script(map.pending).check(map.run, {}, map.data->shape());
    if (goesOn)
        result.finish(invocation, map.pending);
    return result;
}

void writePictures(const Invocation& invocation, const Embedded& embedded, Outputs& outputs) {
    const QSize pixels(invocation.imageSize.first, invocation.imageSize.second);
    outputs.write(invocation.image, [&] {
        Look look;
        look.suit(embedded.map.data->kind());
        if (invocation.overlay >= 0)
            look.overlay = static_cast<ForcePart>(invocation.overlay);
        const Scene scene = embedded.run ? sceneOf(embedded.map.data, *embedded.run, look)
                                         : sceneOf(embedded.map.data, embedded.map.run.optimizerState.positions());
        return encodePicture(Figure{{scene}}.picture(pixels), pictureFormatOf(invocation.image));
    });
    outputs.write(invocation.gradientImage, [&] {
        const Snapshot snapshot = embedded.run.value().snapshot();
        GradientPlot plot{GradientPanel::published()};
        plot.panels.insert(plot.panels.begin(), GradientPanel::of(snapshot, PointForces(snapshot).weight, true));
        return encodePicture(plot.picture(pixels, {}), pictureFormatOf(invocation.gradientImage));
    });
}

} // namespace

void embedCommand(const Invocation& invocation) {
    const std::vector<std::string> paths{invocation.output, invocation.image, invocation.gradientImage,
                                         invocation.report, invocation.save};
    if (std::ranges::all_of(paths, &std::string::empty))
        throw UsageError("There is nothing to write. Name a file with -o, --image, --report or --save.");
    for (const std::string& picture : {invocation.image, invocation.gradientImage})
        if (!picture.empty())
            pictureFormatOf(picture);
    for (const char* ending : {".png", ".svg", ".pdf", ".driftmap"})
        if (lowered(invocation.output).ends_with(ending))
            throw UsageError("-o writes coordinates as CSV. For a picture use --image, and for a saved map --save.");
    const bool saved = isSavedMap(invocation.recipe.path);
    if (!saved)
        invocation.recipe.check();
    Outputs outputs(paths, invocation.recipe);

    const Embedded embedded = saved ? embedSaved(invocation, paths) : embedData(invocation);
    const SavedMap& map = embedded.map;
    if (embedded.run)
        printNotes(embedded.run->notes());
    outputs.write(invocation.output, [&] {
        return coordinatesCsv(*map.data, *map.run.optimizerState.positions(), invocation.keepFormulas);
    });
    outputs.write(invocation.report,
                  [&] { return reportJson(*map.data, embedded.run.value(), asFlag, consoleProgress()); });
    outputs.write(invocation.save, [&] { return encodeSavedMap(map, invocation.save); });
    if (!invocation.image.empty() || !invocation.gradientImage.empty())
        withoutDisplay([&] { writePictures(invocation, embedded, outputs); });
    outputs.commit();
}

} // namespace driftmap
