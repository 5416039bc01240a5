#include "engine/formats/parquet/declared.h"

#include "engine/base/core/limits.h"
#include "engine/formats/parquet/pandas_times.h"
#include "engine/formats/parquet/spark.h"

#include <fmt/format.h>
#include <nlohmann/json.hpp>
#include <unordered_set>

namespace driftmap {

namespace {

/// Null if it is absent.
const nlohmann::json& declaredField(const nlohmann::json& object, const char* key) {
    static const nlohmann::json absent;
    const auto found = object.find(key);
    return found == object.end() ? absent : *found;
}

std::string declaredText(const nlohmann::json& value) {
    return value.is_string() ? value.get<std::string>() : "";
}

/// Finds each ClassLabel, also within structs and lists.
void collectClassNames(const nlohmann::json& feature, const std::string& name, int depth,
                       std::map<std::string, std::vector<std::string>>& found) {
    const std::string type = declaredText(declaredField(feature, "_type"));
    if (depth > 16 || !feature.is_structured())
        return;
    if (type == "ClassLabel") {
        for (const nlohmann::json& each : declaredField(feature, "names"))
            found[name].push_back(declaredText(each).substr(0, 1000));
    } else if (!type.empty()) {
        collectClassNames(declaredField(feature, "feature"), name, depth + 1, found);
    } else {
        for (const auto& [key, inner] : feature.items())
            collectClassNames(inner, feature.is_array() ? name : name + (name.empty() ? "" : ".") + key.substr(0, 1000),
                              depth + 1, found);
    }
}

/// A negative code means that the row has no class.
void nameClasses(TypedColumn& column, const std::vector<std::string>& names) {
    const auto nameOf = [&](double code) {
        if (std::isnan(code) || code < 0)
            return std::string();
        return code < double(names.size()) ? names[std::size_t(code)] : fmt::format("{}", code);
    };
    const bool lists = !column.listEnds.empty();
    requireMemory(double(column.numbers.size()) * double(std::ranges::max(names, {}, &std::string::size).size()),
                  "the names of its classes");
    std::vector<std::string> cells(column.rows());
    for (std::size_t i = 0; i < cells.size(); ++i)
        for (std::size_t at = lists ? column.listStart(i) : i; at < (lists ? column.listEnds[i] : i + 1); ++at)
            cells[i] += (cells[i].empty() ? "" : "; ") + nameOf(column.numbers[at]);
    column = {.name = column.name, .texts = std::move(cells), .declared = Role::Label, .categorical = !lists};
}

/// Only a dictionary of words keeps the declared order. Numbers are taken to ascend.
void settleCategoryOrder(TypedColumn& column) {
    if (column.texts.empty()) {
        std::map<double, std::size_t> firstRows;
        for (std::size_t i = 0; i < column.rows(); ++i)
            if (!std::isnan(column.numbers[i]))
                firstRows.emplace(column.numbers[i], i);
        for (const auto& [value, row] : firstRows)
            column.order.push_back(column.text(row));
        return;
    }
    const std::unordered_set<std::string> known(column.order.begin(), column.order.end());
    if (!std::ranges::all_of(column.texts,
                             [&](const std::string& cell) { return cell.empty() || known.contains(cell); }))
        column.order.clear();
}

bool differsInEachRow(const TypedColumn& column) {
    std::unordered_set<std::string> seen;
    for (std::size_t i = 0; i < column.rows(); ++i)
        if (!seen.insert(column.text(i)).second)
            return false;
    return true;
}

/// As pandas and Dask call an index that has no name.
bool isUnnamedIndex(std::string_view name) {
    return name.starts_with("__index_level_") || name == "__null_dask_index__";
}

} // namespace

ParquetDeclarations::ParquetDeclarations(std::string_view pandas, std::string_view huggingFace) {
    requireMemory(40 * double(pandas.size() + huggingFace.size()), "its description");
    readPandas(pandas);
    const nlohmann::json hub = nlohmann::json::parse(huggingFace, nullptr, false);
    collectClassNames(declaredField(declaredField(hub, "info"), "features"), {}, 0, classNames_);
}

void ParquetDeclarations::readPandas(std::string_view text) {
    const nlohmann::json about = nlohmann::json::parse(text, nullptr, false);
    for (const nlohmann::json& level : declaredField(about, "index_columns")) {
        const auto number = [&](const char* key) {
            return declaredField(level, key).is_number() ? declaredField(level, key).get<double>() : NAN;
        };
        if (level.is_string())
            index_.push_back(declaredText(level));
        else if (const std::string name = declaredText(declaredField(level, "name")); !name.empty())
            range_ = Range{name, number("start"), number("stop"), number("step")};
    }
    for (const nlohmann::json& column : declaredField(about, "columns")) {
        const std::string name =
            declaredText(declaredField(column, column.contains("field_name") ? "field_name" : "name"));
        types_[name] = {declaredText(declaredField(column, "numpy_type")),
                        declaredText(declaredField(declaredField(column, "metadata"), "timezone"))};
        if (declaredText(declaredField(column, "pandas_type")) != "categorical")
            continue;
        categorical_.insert(name);
        if (declaredField(declaredField(column, "metadata"), "ordered") == true)
            ordered_.insert(name);
    }
}

void ParquetDeclarations::markIndex(std::vector<TypedColumn>& columns) const {
    for (TypedColumn& column : columns)
        if ((index_.size() == 1 && column.name == index_[0]) || column.name == "__index_level_0__")
            column.declared = Role::Id;
}

void ParquetDeclarations::applyIndex(std::vector<TypedColumn>& columns) const {
    const std::size_t rows = columns.empty() ? 0 : columns[0].rows();
    std::vector<TypedColumn*> levels;
    for (TypedColumn& column : columns)
        if (isUnnamedIndex(column.name) || std::ranges::find(index_, column.name) != index_.end())
            levels.push_back(&column);
    for (std::size_t k = 0; k < levels.size(); ++k) {
        TypedColumn& level = *levels[k];
        level.declared = levels.size() == 1 ? Role::Id : Role::Label;
        if (!isUnnamedIndex(level.name))
            continue;
        level.name = levels.size() == 1 ? "index" : fmt::format("level_{}", k);
        if (levels.size() == 1 && level.texts.empty() && !differsInEachRow(level)) // row numbers of joined frames
            level.declared = Role::Ignored;
    }

    TypedColumn id{.name = "index", .declared = Role::Id};
    if (levels.size() > 1) {
        id.texts.resize(rows);
        for (const TypedColumn* level : levels)
            for (std::size_t i = 0; i < rows; ++i)
                id.texts[i] += (level == levels[0] ? "" : " / ") + level->text(i);
        id.declared = differsInEachRow(id) ? Role::Id : Role::Ignored;
    } else if (range_ && std::ceil((range_->stop - range_->start) / range_->step) == double(rows) &&
               std::ranges::find(columns, range_->name, &TypedColumn::name) == columns.end()) {
        id.name = range_->name;
        for (std::size_t i = 0; i < rows; ++i)
            id.numbers.append(range_->start + double(i) * range_->step);
    } else {
        return;
    }
    columns.push_back(std::move(id));
}

void ParquetDeclarations::apply(std::vector<TypedColumn>& columns) const {
    for (TypedColumn& column : columns) {
        if (const auto names = classNames_.find(column.name); names != classNames_.end() && column.texts.empty()) {
            nameClasses(column, names->second);
        } else if (categorical_.contains(column.name) && column.listEnds.empty()) {
            column.categorical = true;
            column.declared = Role::Label;
            if (isOrdered(column.name))
                settleCategoryOrder(column);
        } else if (const auto type = types_.find(column.name); type != types_.end()) {
            spellTimes(column, type->second.first, type->second.second);
        }
    }
    applyIndex(columns);
    joinSparkVectors(columns);
}

} // namespace driftmap
