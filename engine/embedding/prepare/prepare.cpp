#include "engine/embedding/prepare/prepare.h"

#include "engine/base/core/error.h"
#include "engine/base/core/text.h"
#include "engine/embedding/prepare/cautions.h"
#include "engine/embedding/prepare/images.h"
#include "engine/embedding/prepare/integration.h"
#include "engine/embedding/prepare/missing.h"
#include "engine/embedding/prepare/pivots.h"
#include "engine/embedding/prepare/robust.h"
#include "engine/embedding/prepare/scaling.h"
#include "engine/embedding/prepare/sparse.h"
#include "engine/embedding/prepare/undirected.h"
#include "engine/embedding/prepare/weighing.h"
#include "engine/embedding/table/column_groups.h"

#include <fmt/format.h>

namespace driftmap {

namespace {

void requireVariety(const Matrix& matrix) {
    for (std::size_t i = 1; i < matrix.rows(); ++i)
        if (!std::equal(matrix.row(0), matrix.row(1), matrix.row(i)))
            return;
    throw InputError(
        fmt::format("All {} have the same numbers, so there is nothing to map.", counted(matrix.rows(), "row")));
}

Graph graphOfNeighbors(const Graph& lists) {
    std::vector<Edge> edges;
    for (Index i = 0; i < lists.size(); ++i)
        for (std::size_t e = lists.offsets[i]; e < lists.offsets[i + 1]; ++e)
            if (lists.weights[e] != NumericData::noNeighbor)
                edges.push_back({i, lists.targets[e]});
    Notes unused;
    return undirectedGraph(lists.size(), std::move(edges), false, unused);
}

void noteConstantColumns(NumericData& data, const Naming& naming) {
    const Matrix& features = data.features;
    std::vector<Index> constant = allIndices(features.columns());
    for (std::size_t i = 1; i < features.rows() && !constant.empty(); ++i)
        std::erase_if(constant, [&](Index j) { return features(i, j) != features(0, j); });
    std::vector<std::string> names;
    for (const Index j : constant)
        names.push_back(naming.column(j));
    if (!names.empty())
        data.notes.push_back(remark(
            fmt::format("{} the same value in every row: {}.",
                        counted(names.size(), "column") + (names.size() == 1 ? " has" : " have"), listed(names))));
}

/// What the plan says about single columns. Throws UsageError for one that it cannot be done to.
void takeChoices(PreparedData& data, const PreparationPlan& plan, const Naming& naming) {
    const Table& table = *data.source.table;
    const std::vector<std::optional<ColumnScale>> scales = chosenByColumn(table, plan.columnScales);
    const std::vector<std::optional<double>> codes = chosenByColumn(table, plan.missingValues);
    MarkGaps step;
    for (std::size_t j = 0; j < scales.size(); ++j) {
        const bool inMatrix = table.columns.empty() || table.columns[j].role == Role::Feature;
        if ((codes[j] || scales[j].value_or(ColumnScale::Linear) != ColumnScale::Linear) &&
            (!inMatrix || data.sparse || data.source.preprocessing.counts))
            throw UsageError(fmt::format(
                "{} is no dense column of measurements, so it can have neither log, rank nor a value for gaps.",
                data.columnName(j)));
        Treatment& own = data.treatments[j];
        own.chosen = scales[j];
        if (const std::optional<double> code = codes[j])
            own.gapCodes.push_back(*code);
        if (inMatrix)
            step.codes.push_back(own.gapCodes);
    }
    if (!plan.missingValues.empty())
        data.take(std::move(step), naming);
}

/// Throws UsageError if no column with a weight would go through it.
void takeModel(PreparedData& data, const std::string& model) {
    data.modelSetting = model;
    if (model.empty())
        return;
    if (!data.source.findModel)
        throw UsageError("A model is for a table with a column of texts or pictures.");
    if (!data.model)
        data.model = data.source.findModel(model);
    const Table& table = *data.source.table;
    std::vector<Remedy> remedies{{"model", "none", "does without it"}};
    for (std::size_t j = 0; j < table.columns.size(); ++j) {
        if (!data.model->takes(table.columns[j], table))
            continue;
        if (data.weights[j] > 0)
            return;
        remedies = {{"features", table.columns[j].name, "brings those in"}, remedies.back()};
    }
    throw UsageError(fmt::format("{} is a model for {}, and the map rests on none.", data.model->name,
                                 data.model->takesPictures ? "pictures" : "texts"),
                     remedies);
}

void prepareDense(PreparedData& data, Preprocessing preprocessing, bool keepsProportions, const Naming& naming,
                  const Progress& progress) {
    data.imageSide = imageSideOf(data);
    data.oneUnit |= data.imageSide > 0;
    if (preprocessing.scale == Scale::Auto && !keepsProportions &&
        (!data.oneUnit || holdsPlainCodesForGaps(data, naming)))
        preprocessing.scale = Scale::Robust;
    else if (preprocessing.scale == Scale::Robust && keepsProportions)
        preprocessing.scale = Scale::Auto;
    if (preprocessing.scale == Scale::Robust) {
        prepareRobustly(data, naming, progress.part(0, 0.45));
        noteConstantColumns(data, naming);
    } else {
        fillGaps(data, naming, progress.part(0, 0.3));
        noteConstantColumns(data, naming);
        takeChosenScales(data, naming, progress.quiet());
        scaleFeatures(data, preprocessing, naming, progress.part(0.3, 0.45));
    }
    weighColumns(data, naming, progress.part(0.45, 0.6));
    if (const std::size_t width = preprocessing.components;
        width > 0 && width < data.matrix().columns() && !holdsOnlyTexts(data)) {
        constexpr int iterations = 6;
        data.take(Project{fitPca(data.matrix(), width, iterations, progress.part(0.6, 0.8))}, naming,
                  progress.part(0.8, 1));
        data.notes.emplace_back(
            fmt::format("Distances are measured in the first {}.", counted(width, "principal component")));
    }
}

void prepareFeatures(PreparedData& data, const Preprocessing& preprocessing, const PreparationPlan& plan,
                     const Naming& naming, const Progress& progress) {
    data.preparation.features = data.codings.size();
    if (preprocessing.refusesMissing)
        data.take(RefuseGaps(), naming);
    if (!preprocessing.counts && isBetterDense(data))
        data.take(Densify(), naming);
    if (preprocessing.scale == Scale::Arcsinh && (data.sparse || preprocessing.counts || !(preprocessing.cofactor > 0)))
        throw UsageError("arcsinh needs a cofactor above 0, and a dense table that is not raw counts.");
    takeChoices(data, plan, naming);
    if (data.sparse || preprocessing.counts) {
        if (!data.sparse)
            fillGaps(data, naming, progress.quiet());
        reduceSparse(data, preprocessing, naming, progress.part(0, 0.9));
        weighColumns(data, naming, progress.part(0.9, 1));
    } else {
        prepareDense(data, preprocessing, plan.keepsProportions, naming, progress);
    }
    chooseSparseMeasure(data, preprocessing, naming, progress.quiet());
    findCautions(data);
}

} // namespace

PreparedData prepare(Source source, const PreparationPlan& plan, const Progress& progress,
                     const PreparedData* earlier) {
    PreparedData data{source.table->selectRows(source.rows)};
    data.oneUnit |= source.oneUnit;
    data.notes = source.notes;
    data.source = std::move(source);
    if (data.graph) {
        data.reduced = pivotDistances(*data.graph, progress);
        return data;
    }
    if (data.points() < 3)
        throw InputError(fmt::format("The data has {}, and a map needs at least 3.", counted(data.points(), "row")));
    if (data.neighbors) {
        data.reduced = pivotDistances(graphOfNeighbors(*data.neighbors), progress);
        return data;
    }
    if (!data.distances) {
        Preprocessing preprocessing = data.source.preprocessing;
        if (plan.scale != Scale::Auto)
            preprocessing.scale = plan.scale;
        data.weights = columnWeights(*data.source.table, plan.columnWeights);
        data.treatments.resize(data.weights.size());
        const Naming naming{data.source.table->featureNames(), data.source.rows};
        readBatches(data, plan, naming);
        if (data.batches && preprocessing.components == 0)
            preprocessing.components = usualComponents;
        if (data.featureCount() == 0)
            throw UsageError("At least one column must keep a weight above 0.");
        if (earlier && earlier->modelSetting == plan.model) {
            data.encoded = earlier->encoded;
            data.model = earlier->model;
        }
        takeModel(data, plan.model);
        prepareFeatures(data, preprocessing, plan, naming, progress.part(0, data.batches ? 0.5 : 1));
        if (data.batches)
            removeBatches(data, progress.part(0.5, 1));
    }
    requireVariety(data.matrix());
    return data;
}

} // namespace driftmap
