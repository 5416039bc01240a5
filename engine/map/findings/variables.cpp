#include "engine/map/findings/variables.h"

#include "engine/base/core/statistics.h"
#include "engine/embedding/prepare/sparse.h"
#include "engine/embedding/table/column_groups.h"
#include "engine/map/cells/unicode_words.h"
#include "engine/map/findings/point_values.h"
#include "engine/map/findings/texts.h"

namespace driftmap {
namespace {

constexpr std::size_t mostCategoriesOfColumn = 500;
constexpr std::size_t leastMeanCategory = 3; // rows. Rarer ones are mostly names
constexpr std::size_t fewestTextsWithWord = 3;

} // namespace

std::string Variable::title() const {
    if (kind == Category)
        return key.column + ": " + (category.empty() ? "(blank)" : category);
    return kind == Word ? "“" + key.column + "”" : key.column;
}

Variables::Variables(const Dataset& data, const PreparedData& prepared, std::shared_ptr<const Table> genes,
                     const Progress& progress)
    : table_(data.table), features_(genes ? genes : data.table), rows_(data.rows) {
    if (data.kind() == DataKind::Table) {
        chooseComparison(prepared.preparation, progress);
        addFeatures(data, prepared, progress);
    }
    for (std::size_t j = 0; j < table_->columns.size(); ++j) {
        const Column& column = table_->columns[j];
        if (column.role == Role::Feature || (column.role == Role::Ignored && !isMapped(prepared, j)))
            continue;
        if (column.kind == ColumnKind::Text && (isMapped(prepared, j) || &column == data.textColumn()))
            addWords(column, progress);
        else if (column.role != Role::Id)
            addColumn(data, j);
    }
}

void Variables::chooseComparison(const Preparation& preparation, const Progress& progress) {
    const bool areOthers = features_ != table_;
    if (areOthers ? holdsCounts(*features_) : preparation.find<ScaleToTotal>() != nullptr) {
        for (const Index row : rows_) {
            progress.check();
            double total = 0;
            features_->forEachStored(row, [&](std::size_t j, float stored) {
                total += std::isnan(stored) ? 0 : features_->codings[j].decode(stored);
            });
            totals_.push_back(total);
        }
        std::vector<double> positive = totals_;
        std::erase(positive, 0.0);
        medianTotal_ = quantile(positive, 0.5);
    }
    takesLogarithms_ = !totals_.empty() || (!areOthers && preparation.find<TakeLog1p>());
    if (const auto* arcsinh = preparation.find<TakeArcsinh>(); arcsinh && !areOthers)
        cofactor_ = arcsinh->cofactor;

    if (takesLogarithms_)
        geneScale_ = {ExpressionScale::Logarithmic};
    else if (features_->genes)
        geneScale_ = cofactor_ > 0 ? ExpressionScale{ExpressionScale::Linear} : expressionScaleOf(*features_, rows_);
}

void Variables::addFeatures(const Dataset& data, const PreparedData& prepared, const Progress& progress) {
    const bool areGenes = features_->genes || !totals_.empty();
    const bool areOthers = features_ != table_;
    std::vector<bool> isAxis(features_->columns.size());
    if (data.textColumn() && !areGenes && holdsEmbedding(prepared))
        for (const ColumnGroup& group : columnGroups(*features_))
            for (const Index j : group.columns)
                isAxis[j] = group.columns.size() > 1;

    for (std::size_t j = 0, feature = 0; j < isAxis.size(); ++j) {
        if (features_->columns[j].role != Role::Feature)
            continue;
        if (!isAxis[j]) {
            all_.push_back({areGenes ? Variable::Gene : Variable::Number,
                            areOthers ? ValueKey{ValueKey::Gene, table_->otherGenes[feature]}
                                      : ValueKey{ValueKey::Column, features_->columns[j].name}});
            storage_.push_back({features_->sparse ? Storage::SparseFeature : Storage::DenseFeature, feature});
        }
        ++feature;
    }
    if (features_->sparse)
        byFeature_ = collectLists(features_->codings.size(), [&](const auto& add) {
            for (std::size_t point = 0; point < rows_.size(); ++point) {
                progress.check();
                features_->forEachStored(rows_[point], [&](std::size_t j, float value) { add(j, point, value); });
            }
        });
}

void Variables::addColumn(const Dataset& data, std::size_t number) {
    const ValueKey key{ValueKey::Column, table_->columns[number].name};
    const PointValues values = ValueRegistry(data).values(key);
    if (!values.numbers.empty()) {
        all_.push_back({Variable::Number, key});
        return storage_.push_back({Storage::NumbersColumn, number});
    }
    const Classes& classes = values.classes;
    if (classes.names.size() < 2 ||
        classes.names.size() > std::min(mostCategoriesOfColumn, points() / leastMeanCategory))
        return;
    const std::size_t first = members_.size();
    for (const std::string& name : classes.names) {
        all_.push_back({Variable::Category, key, name});
        storage_.push_back({Storage::Members, members_.size()});
        members_.emplace_back();
    }
    for (Index point = 0; point < points(); ++point)
        members_[first + classes.of[point]].push_back(point);
}

void Variables::addWords(const Column& column, const Progress& progress) {
    std::vector<std::vector<std::string>> texts(points());
    const auto split = [&](std::size_t begin, std::size_t end) {
        for (std::size_t point = begin; point < end; ++point)
            texts[point] = unicodeWords(column.cells[rows_[point]]);
    };
    parallelFor(points(), 128, split, progress.quiet());
    std::map<std::string_view, std::vector<Index>> holders;
    for (Index point = 0; point < points(); ++point)
        for (const std::string& word : texts[point])
            if (std::vector<Index>& known = holders[word]; known.empty() || known.back() != point)
                known.push_back(point);
    for (auto& [word, holding] : holders) {
        if (holding.size() >= fewestTextsWithWord && !isStopWord(word)) {
            all_.push_back({Variable::Word, {ValueKey::Word, std::string(word)}});
            storage_.push_back({Storage::Members, members_.size()});
            members_.push_back(std::move(holding));
        }
    }
}

double Variables::compared(double own, Index point) const {
    if (cofactor_ > 0)
        return std::asinh(own / cofactor_);
    if (!totals_.empty())
        return std::log1p(float(own / totals_[point] * medianTotal_));
    return takesLogarithms_ ? std::log1p(own) : own;
}

void Variables::observe(std::size_t j, std::vector<Observation>& found) const {
    found.clear();
    const auto [kind, number] = storage_[j];
    const auto take = [&](Index point, double own) {
        if (!found.empty() && found.back().point == point) // a sparse row may list a feature twice
            found.back().own += own;
        else if (own != 0)
            found.push_back({point, std::isfinite(own) ? own : NAN});
    };
    if (kind == Storage::Members)
        for (const Index point : members_[number])
            take(point, 1);
    else if (kind == Storage::SparseFeature)
        for (std::size_t e = byFeature_.offsets[number]; e < byFeature_.offsets[number + 1]; ++e)
            take(byFeature_.targets[e], byFeature_.weights[e]);
    else
        for (Index point = 0; point < points(); ++point)
            take(point, kind == Storage::NumbersColumn
                            ? table_->columns[number].numbers[rows_[point]]
                            : features_->codings[number].decode(features_->features(rows_[point], number)));
    for (Observation& each : found)
        each.compared =
            kind == Storage::DenseFeature || kind == Storage::SparseFeature ? compared(each.own, each.point) : each.own;
}

} // namespace driftmap
