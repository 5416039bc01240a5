// A trained model that turns texts or pictures into vectors. Whoever reads the data knows where to find one.
#pragma once

#include "engine/embedding/table/table.h"

#include <functional>

namespace driftmap {

class TrainedModel {
public:
    virtual ~TrainedModel() = default;

    /// A vector of length 1 for each of these rows.
    virtual Matrix vectorsOf(const Column& column, std::span<const Index> rows, const Progress& progress) const = 0;

    /// A column of short names counts as text if the table has no other feature.
    bool takes(const Column& column, const Table& table) const {
        const bool isAlone = column.entersByDefault() && table.featureCount() == 1;
        return column.pictures ? takesPictures
                               : !takesPictures && (column.kind == ColumnKind::Text ||
                                                    (column.kind == ColumnKind::Categories && isAlone));
    }

    std::string name; ///< without the path to it, if it is a folder's
    std::string hash; ///< the SHA-256 of its weights
    bool takesPictures = false;
};

/// By the value of the setting. It downloads nothing, and throws InputError if the model is not at hand.
using ModelFinder = std::function<std::shared_ptr<const TrainedModel>(const std::string& model)>;

} // namespace driftmap
