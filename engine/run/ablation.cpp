#include "engine/run/ablation.h"

#include "engine/core/stopwatch.h"
#include "engine/data/coordinates.h"
#include "engine/settings/rules.h"

#include <fmt/format.h>

namespace driftmap {

std::string Trial::title() const {
    return flipped ? fmt::format("{} = {}", flipped->name, flipped->text(settings)) : "unchanged";
}

Settings flipped(const Setting& difference, Settings settings) {
    const std::string value = difference.text(settings);
    const bool onTsnesSide = value == difference.tsne || (value != difference.umap && settings.normalize);
    difference.parse(settings, onTsnesSide ? difference.umap : difference.tsne);
    return settings;
}

Ablation::Ablation(Stages stages, const Settings& base) : stages_(std::move(stages)), plan_{{nullptr, base}} {
    for (const Setting& setting : settingsTable())
        if (setting.section == Section::Difference && whyUnused(setting, base, stages_.data()->kind()).empty())
            plan_.push_back({&setting, flipped(setting, base)});
}

Trial Ablation::run(std::size_t index, const Progress& progress) {
    Trial trial = plan_[index];
    progress.stage(fmt::format("Map {} of {}: {}", index + 1, plan_.size(), trial.title()));
    if (index == 0) {
        stages_.update(trial.settings, Stage::Start, progress.quiet());
        judge_.emplace(*stages_.data(), *stages_.space(), progress.quiet());
    }
    Run run(stages_, trial.settings, progress.quiet());
    const Stopwatch clock;
    for (; !run.finished(); run.step(progress))
        progress.report(double(run.epoch()) / run.lastEpoch());
    trial.seconds = clock.seconds();
    if (index == 0)
        reference_ = run.motion().positions;
    trial.layout = std::make_shared<Layout>(aligned(run.layout(), *reference_));
    trial.scores = scoresOf(run, judge_.value(), progress.quiet());
    trial.notes = run.notes();
    return trial;
}

std::string ablationCsv(std::span<const Trial> trials) {
    std::string csv = "setting,value";
    for (const ScoreName& name : scoreNames())
        csv += fmt::format(",{}", name.key);
    csv += ",seconds,notes\n";
    for (const Trial& trial : trials) {
        csv += trial.flipped ? fmt::format("{},{}", trial.flipped->name, trial.flipped->text(trial.settings))
                             : "unchanged,";
        for (const ScoreName& name : scoreNames())
            csv += trial.scores.*name.score ? fmt::format(",{:.4g}", *(trial.scores.*name.score)) : ",";
        csv += fmt::format(",{:.3f},{}\n", trial.seconds, csvCell(fmt::format("{}", fmt::join(trial.notes, " "))));
    }
    return csv;
}

} // namespace driftmap
