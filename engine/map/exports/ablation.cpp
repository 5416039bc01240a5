#include "engine/map/exports/ablation.h"

#include "engine/base/core/error.h"
#include "engine/base/core/stopwatch.h"
#include "engine/embedding/settings/rules.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {

std::string Trial::title() const {
    return flipped ? fmt::format("{} = {}", flipped->name, flipped->text(settings)) : "unchanged";
}

Settings flipped(const Setting& difference, Settings settings) {
    const std::string value = difference.text(settings);
    const bool onTsnesSide = value == difference.tsne || (value != difference.umap && leansToTsne(settings));
    difference.parse(settings, onTsnesSide ? difference.umap : difference.tsne);
    return settings;
}

Ablation::Ablation(Stages stages, const Settings& base, std::vector<Index> classes)
    : stages_(std::move(stages)), classes_(std::move(classes)), plan_{{nullptr, base}} {
    stages_.requireOneMap("A series of scored maps");
    const Settings acting = stabilized(base);
    for (const Setting& setting : settingsTable())
        if (setting.section == Section::Difference && whyUnused(setting, acting, stages_.data()->kind()).empty() &&
            stabilized(flipped(setting, acting)) != acting)
            plan_.push_back({&setting, flipped(setting, acting)});
}

Ablation Ablation::alongDial(Stages stages, Settings base, std::vector<Index> classes, int steps) {
    Ablation series(std::move(stages), base, std::move(classes));
    series.plan_.clear();
    const Setting& dial = findSetting("normalize");
    base.epochs.reset(); // a fixed total would leave none for the later maps
    for (int step = 0; step <= steps; ++step) {
        dial.field.set(base, double(step) / steps);
        series.plan_.push_back({.flipped = &dial, .settings = base, .onDial = true});
    }
    return series;
}

Trial Ablation::run(std::size_t index, const Progress& progress) {
    Trial trial = plan_[index];
    progress.stage(fmt::format("Map {} of {}: {}", index + 1, plan_.size(), trial.title()));
    if (index == 0) {
        stages_.update(resolve(trial.settings, stages_.shape()), Stage::Start, progress.quiet());
        evaluator_.emplace(*stages_.data(), stages_.space(), classes_, progress.quiet());
    }
    Run run = last_ ? *last_ : Run(stages_, trial.settings, progress.quiet());
    if (last_)
        run.change(trial.settings, progress.quiet());
    const int first = run.epoch();
    const Stopwatch clock;
    for (; !run.finished(); run.step(progress))
        progress.report(double(run.epoch() - first) / (run.lastEpoch() - first));
    trial.seconds = clock.seconds();
    if (index == 0)
        reference_ = run.optimizerState().positions();
    trial.layout = std::make_shared<Layout>(aligned(run.layout(), *reference_));
    trial.scores = scoresOf(run, evaluator_.value(), progress.quiet());
    trial.network = run.data().graph ? run.model().edges : nullptr;
    trial.notes = run.notes();
    if (trial.onDial) {
        reference_ = trial.layout;
        last_ = std::move(run);
    }
    return trial;
}

std::string ablationCsv(std::span<const Trial> trials, const Wording& wording, const TableStyle& style) {
    // The scores of ranks come last, since programs may rely on where the others stand.
    const auto lineOf = [&](std::vector<std::string> cells, const Scores* scores, const std::string& seconds,
                            const std::string& notes) {
        for (const bool ofRanks : {false, true}) {
            if (ofRanks)
                cells.insert(cells.end(), {seconds, style.cell(notes)});
            for (const ScoreName& name : scoreNames())
                if (name.ofRanks == ofRanks)
                    cells.push_back(!scores               ? std::string(name.key)
                                    : scores->*name.score ? fmt::format("{:.4g}", *(scores->*name.score))
                                                          : "");
        }
        return fmt::format("{}\n", fmt::join(cells, std::string_view(&style.separator, 1)));
    };
    std::string csv = lineOf({"setting", "value"}, nullptr, "seconds", "notes");
    for (const Trial& trial : trials)
        csv += lineOf({std::string(trial.flipped ? trial.flipped->name : "unchanged"),
                       trial.flipped ? trial.flipped->text(trial.settings) : ""},
                      &trial.scores, fmt::format("{:.3f}", trial.seconds),
                      fmt::format("{}", fmt::join(worded(trial.notes, wording), " ")));
    return csv;
}

} // namespace driftmap
