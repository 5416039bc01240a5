#include "python/lent_vectors.h"

namespace driftmap {

class LentVectors::Known : public TrainedModel {
public:
    Matrix vectorsOf(const Column& column, std::span<const Index> rows, const Progress& /*progress*/) const override {
        const std::scoped_lock lock(mutex);
        Matrix found(rows.size(), vectors.at(column.cells[rows[0]]).size());
        for (std::size_t i = 0; i < rows.size(); ++i)
            std::copy_n(vectors.at(column.cells[rows[i]]).begin(), found.columns(), found.row(i));
        return found;
    }

    mutable std::mutex mutex;
    std::unordered_map<std::string, std::vector<float>> vectors;
};

std::shared_ptr<LentVectors::Known> LentVectors::Models::named(const std::string& model) {
    const std::scoped_lock lock(mutex);
    std::shared_ptr<Known>& known = all[model];
    if (!known) {
        known = std::make_shared<Known>();
        known->name = model;
    }
    return known;
}

std::vector<std::string> LentVectors::lacking(const std::string& model, const Table& table) {
    const std::shared_ptr<Known> known = models_->named(model);
    const std::scoped_lock lock(known->mutex);
    std::set<std::string> texts;
    for (const Column& column : table.columns)
        if (known->takes(column, table))
            std::ranges::copy_if(column.cells, std::inserter(texts, texts.end()),
                                 [&](const std::string& cell) { return !known->vectors.contains(cell); });
    return {texts.begin(), texts.end()};
}

void LentVectors::add(const std::string& model, const std::vector<std::string>& texts, std::span<const float> vectors) {
    const std::shared_ptr<Known> known = models_->named(model);
    const std::scoped_lock lock(known->mutex);
    for (std::size_t i = 0; i < texts.size(); ++i) {
        const std::span own = vectors.subspan(i * (vectors.size() / texts.size()), vectors.size() / texts.size());
        known->vectors[texts[i]].assign(own.begin(), own.end());
    }
}

ModelFinder LentVectors::finder() const {
    return [models = models_](const std::string& model) { return models->named(model); };
}

} // namespace driftmap
