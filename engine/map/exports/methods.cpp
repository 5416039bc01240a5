#include "engine/map/exports/methods.h"

#include "engine/base/core/text.h"
#include "engine/base/platform/paths.h"
#include "engine/embedding/settings/presets.h"
#include "engine/embedding/settings/rules.h"
#include "engine/embedding/settings/table.h"

#include <filesystem>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace driftmap {
namespace {

struct Paper {
    const char* citation;
    const char* title;
};

constexpr Paper tsnePaper{"van der Maaten and Hinton, 2008",
                          "Visualizing data using t-SNE. Journal of Machine Learning Research 9, 2579–2605"};
constexpr Paper umapPaper{
    "McInnes et al., 2018",
    "UMAP: Uniform Manifold Approximation and Projection for dimension reduction. arXiv:1802.03426"};
constexpr Paper gdrPaper{"Draganov et al., 2023", "ActUp: Analyzing and consolidating tSNE and UMAP. IJCAI 2023"};
constexpr Paper divergencesPaper{"Yang et al., 2014",
                                 "Optimization equivalence of divergences improves neighbor embedding. ICML 2014"};
constexpr Paper harmonyPaper{
    "Korsunsky et al., 2019",
    "Fast, sensitive and accurate integration of single-cell data with Harmony. Nature Methods 16, 1289–1296"};
constexpr Paper harmony2Paper{
    "Patikas et al., 2026",
    "Integration of large, complex single-cell datasets with Harmony2. bioRxiv, doi:10.64898/2026.03.16.711825"};
constexpr Paper densMapPaper{"Narayan et al., 2021",
                             "Assessing single-cell transcriptomic variability through density-preserving data "
                             "visualization. Nature Biotechnology 39, 765–774"};
constexpr Paper spectrumPaper{
    "Damrich et al., 2023",
    "From t-SNE to UMAP with contrastive learning. International Conference on Learning Representations"};
constexpr Paper leidenPaper{
    "Traag et al., 2019",
    "From Louvain to Leiden: guaranteeing well-connected communities. Scientific Reports 9, 5233"};

class Citations {
public:
    /// What stands in the text.
    std::string of(const Paper& paper) {
        if (const std::string entry = fmt::format("{}: {}.", paper.citation, paper.title);
            std::ranges::count(entries_, entry) == 0)
            entries_.push_back(entry);
        return fmt::format("({})", paper.citation);
    }
    std::string references() const { return fmt::format("References: {}", fmt::join(entries_, " ")); }

private:
    std::vector<std::string> entries_;
};

std::string describeInput(const Dataset& data, const PreparedData& prepared) {
    const std::string file =
        !data.table->pipedChecksum.empty() ? "a pipe" : pathOf(data.path + '/').parent_path().filename().string();
    const std::string where = data.options.where.empty() ? "" : " (those that fit “" + data.options.where + "”)";
    if (prepared.graph)
        return fmt::format("A network of {} and {} from {}", counted(data.points(), "node"),
                           counted(prepared.graph->targets.size() / 2, "edge"), file + where);
    const std::string part = data.points() < data.table->rows ? " of " + grouped(data.table->rows) : "";
    const std::string matrix = data.table->detectedAs("matrix");
    return fmt::format("{}{} {}s from {}, with {}{},", grouped(data.points()), part, data.table->pointNoun,
                       file + where,
                       prepared.distances ? "given distances" : counted(prepared.featureCount(), "feature"),
                       matrix.empty() ? "" : " (" + matrix + ')');
}

std::vector<std::string> describeTreatments(const PreparedData& data) {
    std::vector<std::string> codes;
    std::vector<std::string> narrowed;
    std::array<std::vector<std::string>, 3> byScale;
    bool filled = false;
    for (std::size_t j = 0; j < data.treatments.size(); ++j) {
        const Treatment& own = data.treatments[j];
        if (data.weights[j] == 0)
            continue;
        if (!own.gapCodes.empty())
            codes.push_back(fmt::format("{} in {}", fmt::join(own.gapCodes, " and "), data.columnName(j)));
        if (own.narrowing < 1)
            narrowed.push_back(data.columnName(j));
        if (own.chosen || own.scale != ColumnScale::Linear)
            byScale.at(std::size_t(own.scale)).push_back(data.columnName(j));
        filled |= own.filled > 0;
    }
    std::vector<std::string> clauses;
    const auto add = [&](std::string_view start, const std::vector<std::string>& names) {
        if (!names.empty())
            clauses.push_back(std::string(start) + listed(names, 20));
    };
    add("these values were taken as missing: ", codes);
    add("a shifted logarithm was taken of ", byScale[std::size_t(ColumnScale::Log)]);
    add("ranks replaced the values of ", byScale[std::size_t(ColumnScale::Rank)]);
    if (data.robust && data.preparation.find<Reshape>())
        clauses.emplace_back(data.standardized
                                 ? "numeric columns were standardized by their median and their 5% and 95% quantiles, "
                                   "and compressed logarithmically beyond three spreads"
                                 : "any value beyond ten spreads of the widest column was compressed logarithmically");
    if (filled)
        clauses.emplace_back("each missing value was taken from the nearest row, in a sample, that has it");
    add("steps between repeated values were cut to 0.3 of the median distance to the 14th neighbor, or up to twice "
        "that where columns agree, in ",
        narrowed);
    add("neither far values nor steps were changed in ", byScale[std::size_t(ColumnScale::Linear)]);
    return clauses;
}

/// Each as a clause, in the order of the steps.
std::vector<std::string> describeSteps(const PreparedData& data, const Settings& settings, Citations& cite) {
    const Preparation& steps = data.preparation;
    const Table& table = *data.source.table;
    std::vector<std::string> clauses;
    if (const std::string channels = table.detectedAs("compensation"); !channels.empty())
        clauses.push_back("spillover between " + channels + " was compensated with the file's matrix");
    if (const std::string pivot = table.detectedAs("pivot"); !pivot.empty())
        clauses.push_back("the long table was pivoted by " + pivot + ", with the mean of repeated values");
    if (table.turned)
        clauses.emplace_back("the file's columns were taken as the points");
    if (!table.summaryRows.empty())
        clauses.push_back(counted(table.summaryRows.size(), "row") + " of totals or means " +
                          (table.summaryRows.size() == 1 ? "was" : "were") + " left out");
    if (steps.find<FillGaps>() && std::ranges::any_of(data.source.rows, [&](Index row) {
            const Matrix& own = data.source.table->features;
            return own.rows() > 0 &&
                   !std::all_of(own.row(row), own.row(row + 1), [](float value) { return std::isfinite(value); });
        }))
        clauses.emplace_back("missing values were replaced by their column's median");
    std::ranges::copy(describeTreatments(data), std::back_inserter(clauses));
    if (const auto* scaling = steps.find<ScaleToTotal>())
        clauses.push_back(fmt::format("counts were scaled to a total of {:.0f}", scaling->total));
    if (steps.find<TakeLog1p>())
        clauses.emplace_back("values were transformed as ln(1 + x)");
    if (const auto* arcsinh = steps.find<TakeArcsinh>())
        clauses.push_back(fmt::format("values were transformed as arcsinh(x / {})", arcsinh->cofactor));
    const auto* sparsePca = steps.find<ProjectSparse>();
    if ((data.standardized && !data.robust) ||
        (sparsePca &&
         (settings.scale == Scale::Auto ? data.source.preprocessing.scale : settings.scale) == Scale::Standard))
        clauses.emplace_back("numeric columns were standardized");
    if (const auto leftOut = sparsePca ? std::size_t(std::ranges::count(sparsePca->pca.weights, 0.0F)) : 0;
        leftOut > 0 && steps.find<ScaleToTotal>())
        clauses.push_back(
            fmt::format("{} were kept by their dispersion", counted(data.codings.size() - leftOut, "variable gene")));
    std::array<std::vector<std::string>, 2> encoded; // categories, and texts
    if (const auto* combination = steps.find<Combine>()) {
        for (const auto& [column, factor] : combination->encoded)
            if (const TrainedModel* const model = column->model())
                clauses.push_back(
                    fmt::format("the {} in {} were turned into vectors of {} dimensions and unit length by the "
                                "model {} (SHA-256 {}) on ONNX Runtime",
                                model->takesPictures ? "pictures" : "texts", column->name(), column->values().columns(),
                                model->name, model->hash));
            else if (column->holdsVectors())
                clauses.push_back(fmt::format("the pictures were shrunk to {0} × {0} pixels in color", Pictures::side));
            else
                encoded[column->terms() ? 1 : 0].push_back(column->name());
    }
    if (!encoded[0].empty())
        clauses.push_back(counted(encoded[0].size(), "categorical column") +
                          " entered with the variance of one standardized number each: by rank where the categories "
                          "have a known order, with blanks at the mean, and else as equally distant categories, with "
                          "blanks as one of them");
    if (!encoded[1].empty())
        clauses.push_back("the words of " + listed(encoded[1]) + " were weighted by TF-IDF");
    if (!settings.columnWeights.empty())
        clauses.push_back("columns were weighted as " + settings.get("column-weight"));
    if (const auto* pca = steps.find<Project>(); pca || (sparsePca && !data.measuredRows))
        clauses.push_back("the data was reduced to " +
                          counted((pca ? pca->pca.axes : sparsePca->pca.axes).rows(), "principal component"));
    if (data.batches)
        clauses.push_back("the effect of " + listed(settings.batch) + " was removed by Harmony's method " +
                          cite.of(harmonyPaper) + ", with the penalty and the constants of Harmony2 " +
                          cite.of(harmony2Paper));
    return clauses;
}

std::string describeMethod(const Settings& settings, DataKind kind, Citations& cite) {
    const Preset& preset = closestPreset(settings);
    const bool isExact = inEffect(preset.appliedTo(settings), kind) == inEffect(settings, kind);
    if (isExact && preset.name == "umap")
        return "The method was UMAP " + cite.of(umapPaper) + '.';
    const std::string tsne = "t-SNE " + cite.of(tsnePaper);
    if (isExact && preset.name == "tsne")
        return "The method was Barnes–Hut " + tsne + '.';
    if (settings.kernel != Kernel::Cauchy || settings.loss != Loss::Kl || settings.edgeRepulsion || isByRow(settings))
        return fmt::format(
            "The method was {}the preset {} ({}), in the family that extends {} to other divergences {}.",
            isExact ? "" : "a variant of ", preset.name, preset.title, tsne, cite.of(divergencesPaper));
    const std::string umap = "UMAP " + cite.of(umapPaper);
    if (settings.normalize > 0 && settings.normalize < 1)
        return fmt::format("The method lies between {} and {}, whose pictures differ by the normalization of their "
                           "similarities {}.",
                           tsne, umap, cite.of(gdrPaper));
    return fmt::format("The method is neither {} nor {} as published, but a mixture of the two: a neighbor embedding "
                       "whose similarities were {}, "
                       "which is the choice that decides between their pictures {}.",
                       tsne, umap, settings.normalize > 0 ? "normalized, as in t-SNE" : "not normalized, as in UMAP",
                       cite.of(gdrPaper));
}

/// What a setting's `auto` has stood for in this run, or nothing.
std::string meaningOfAuto(std::string_view name, const Run& run) {
    const ForceModel& model = run.model();
    if (run.stages().times()) // each time has its own
        return {};
    if (name == "exaggeration")
        return fmt::format("{:g}", model.update.schedule.exaggeration);
    if (name == "repulsion")
        return model.estimator.isSampled() ? "sampled"
                                           : fmt::format("barnes-hut at theta {:.2g}", model.estimator.theta);
    if (name == "init")
        return std::string(run.stages().automaticStart());
    return name == "neighbor-search" ? "exact where that is quick, and else approximate" : "";
}

/// The differences between the two methods, the main numbers, and whatever else is not at its default.
std::string describeSettings(const Run& run, const Settings& acting) {
    const DataKind kind = run.data().kind();
    std::vector<std::string> values;
    for (const Setting& setting : settingsTable()) {
        const bool isMain = setting.section == Section::Difference || setting.name == "metric" ||
                            setting.name == "neighbors" || setting.name == "perplexity" || setting.name == "min-dist" ||
                            setting.name == "auto-anchor";
        const bool isToldElsewhere =
            setting.stage == Stage::Preparation || setting.stage == Stage::Run || setting.stage == Stage::Schedule;
        if (!isToldElsewhere && whyUnused(setting, acting, kind).empty() &&
            (isMain || setting.text(acting) != setting.text({}))) {
            const std::string meaning = setting.text(acting) == "auto" ? meaningOfAuto(setting.name, run) : "";
            values.push_back(fmt::format("{} {}{}", setting.name, setting.text(acting),
                                         meaning.empty() ? "" : " (" + meaning + ')'));
        }
    }
    return fmt::format("The settings in force at the end were: {}.", fmt::join(values, ", "));
}

} // namespace

std::string methodsParagraph(const Map& map) {
    const Dataset& data = *map.data;
    const Run& run = map.run.value();
    const Settings acting = stabilized(run.settings());
    Citations cite;
    std::vector<std::string> sentences{fmt::format("{} {} mapped into {} with Driftmap " DRIFTMAP_VERSION ".",
                                                   describeInput(data, run.data()), run.data().graph ? "was" : "were",
                                                   counted(std::size_t(acting.dimensions), "dimension"))};
    if (const std::vector<std::string> steps = describeSteps(run.data(), acting, cite); !steps.empty())
        sentences.push_back(fmt::format("Beforehand, {}.", fmt::join(steps, "; ")));
    sentences.push_back(describeMethod(acting, data.kind(), cite));
    if (acting.normalize > 0 && acting.normalize < 1)
        sentences.push_back(fmt::format(
            "Normalization stood at position {} on a scale from 0 (off) to 1 (on): the weight of repulsion was a "
            "geometric mean of the fixed and the normalized one {}, in which the second counted {:.4g}.",
            acting.normalize, cite.of(spectrumPaper), run.model().objective.normalization));
    if (run.model().penalties.density)
        sentences.push_back(fmt::format("Local density was preserved as in densMAP {}, with a weight of {}.",
                                        cite.of(densMapPaper), acting.get("density")));
    sentences.push_back(describeSettings(run, acting));

    const auto told = [](const Change& change, const std::string& value) { // a model's folder is the user's own affair
        const bool isFolder = change.name == "model" && (value.starts_with('/') || value.find(':') == 1);
        return isFolder ? value.substr(value.find_last_of("/\\", value.size() - 2) + 1) : value;
    };
    std::vector<std::string> changes;
    Settings before = run.firstSettings();
    for (const Change& change : gesturesOf(run.log())) {
        changes.push_back(change.isOfData()
                              ? fmt::format("the data to {} at epoch {}", change.briefValue(), change.epoch)
                              : fmt::format("{} from {} to {} at epoch {}", change.name,
                                            told(change, before.get(change.name)), told(change, change.value),
                                            change.epoch));
        change.applyTo(before);
    }
    if (data.times)
        sentences.push_back(fmt::format(
            "There is one map for each of the {} values of {}, from seed {}, after one preparation of all rows. Each "
            "started from the one before, with the rows matched by {}.",
            data.times->count(), data.times->column, acting.seed, data.table->columns[data.idColumn.value()].name));
    else
        sentences.push_back(fmt::format(
            "The run took {} from seed {}{}.", counted(std::size_t(run.epoch()), "epoch"), acting.seed,
            changes.empty() ? "" : fmt::format(", and was changed on the way: {}", fmt::join(changes, "; "))));
    if (const std::shared_ptr<const Movement> movement = map.movement())
        sentences.push_back(movement->summary);
    if (data.times || (run.state().tie && run.state().tie->actsUnder(run.settings())))
        sentences.push_back(
            fmt::format("Each row was tied to its earlier place as far as it kept its nearest neighbors, "
                        "with a strength of {}.",
                        acting.get("tie")));
    for (const int epoch : map.dataChanges)
        sentences.push_back(fmt::format(
            "At epoch {} the data was replaced by a later state, and the points went on from where they lay.", epoch));
    if (map.findings.clusters)
        sentences.push_back(fmt::format(
            "Clusters are Leiden communities {} of {} at resolution {}.", cite.of(leidenPaper),
            run.data().graph ? "the network" : "the graph of the 14 nearest neighbors", map.findings.basis.resolution));
    sentences.push_back(cite.references());
    return fmt::format("{}", fmt::join(sentences, " "));
}

} // namespace driftmap
