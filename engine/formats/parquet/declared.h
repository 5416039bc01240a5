// What pandas, Hugging Face and Spark declare about the columns of a Parquet file.
#pragma once

#include "engine/map/interpret/typed_column.h"

namespace driftmap {

/// From the JSON that the writers leave in the footer. What is damaged in it declares nothing.
class ParquetDeclarations {
public:
    ParquetDeclarations(std::string_view pandas, std::string_view huggingFace);

    /// Whether the column's dictionary gives the order of its categories.
    bool isOrdered(const std::string& column) const { return ordered_.contains(column); }
    /// A column that is the whole index becomes the id.
    void markIndex(std::vector<TypedColumn>& columns) const;
    /// All the rest: an index of several levels or of a range, categories, times, the names of classes, and Spark's
    /// vectors.
    void apply(std::vector<TypedColumn>& columns) const;

private:
    struct Range {
        std::string name;
        double start = 0;
        double stop = 0;
        double step = 1;
    };

    void readPandas(std::string_view text);
    void applyIndex(std::vector<TypedColumn>& columns) const;

    std::vector<std::string> index_;
    std::optional<Range> range_;
    std::set<std::string> categorical_;
    std::set<std::string> ordered_;
    std::map<std::string, std::pair<std::string, std::string>> types_; ///< as NumPy names them, each with its zone
    std::map<std::string, std::vector<std::string>> classNames_;
};

} // namespace driftmap
