#include "driftmap/embedding.h"

#include "engine/run/run.h"

namespace driftmap {

Embedding::Embedding(const Data& data, const Settings& settings, int threads, Monitor* monitor) {
    if (threads < 0 || threads > mostThreads)
        throw UsageError("The number of threads must be from 0 to " + std::to_string(mostThreads) + '.');
    const ThreadScope scope(threads);
    run_ = std::make_shared<Run>(Stages(data.data_), settings, Progress(monitor));
}

void Embedding::step(Monitor* monitor) {
    auto next = std::make_shared<Run>(*run_);
    next->step(Progress(monitor));
    run_ = std::move(next);
}

void Embedding::finish(Monitor* monitor) {
    const Progress progress = Progress(monitor).stage("Optimizing");
    const auto next = std::make_shared<Run>(*run_);
    run_ = next; // so that the epochs before a cancellation are kept
    while (!next->finished()) {
        progress.report(double(next->epoch()) / next->lastEpoch());
        next->step(progress);
    }
}

void Embedding::change(const Settings& settings, Monitor* monitor) {
    auto next = std::make_shared<Run>(*run_);
    next->change(settings, Progress(monitor));
    run_ = std::move(next);
}

int Embedding::epoch() const {
    return run_->epoch();
}

int Embedding::lastEpoch() const {
    return run_->lastEpoch();
}

Settings Embedding::settings() const {
    return run_->settings();
}

int Embedding::threads() const {
    return run_->threads();
}

std::vector<float> Embedding::coordinates() const {
    const Layout& layout = run_->layout();
    std::vector<float> result;
    result.reserve(layout.values().size());
    for (std::size_t i = 0; i < layout.size(); ++i)
        for (int d = 0; d < layout.dimensions(); ++d)
            result.push_back(layout.axis(d)[i]);
    return result;
}

Notes Embedding::notes() const {
    return run_->notes();
}

} // namespace driftmap
